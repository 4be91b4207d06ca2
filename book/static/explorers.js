// Sliders with no kernel: each position names a frame that was drawn when the book was built.
for (const explorer of document.querySelectorAll(".dl-explorer")) {
  const sliders = [...explorer.querySelectorAll("input")];
  const readouts = JSON.parse(explorer.dataset.readouts);
  const show = () => {
    let frame = 0;
    for (const slider of sliders) {
      const texts = JSON.parse(slider.dataset.texts);
      frame = frame * texts.length + slider.valueAsNumber;
      slider.nextElementSibling.textContent = texts[slider.valueAsNumber];
      slider.setAttribute("aria-valuetext", texts[slider.valueAsNumber]);
    }
    explorer.querySelector("img").src = `${explorer.dataset.prefix}${frame}.webp`;
    explorer.querySelector(".dl-readout").textContent = readouts[frame];
  };
  explorer.addEventListener("input", show);
  show();
}
