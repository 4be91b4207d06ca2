"""Tables, figures, explorers and answer checking. Their public names are at the top level."""
