"""A frame drawn over the kept axes is the frame that drawing afresh would give."""

import numpy as np
import pytest

from demolib.teaching.page import _backdrop, _figures

X = np.linspace(1, 10, 20)


def fixed(ax, k):
    ax.plot(X, X**k, label=f"Power {k}")
    ax.set(xlabel="x", ylabel="y", ylim=(0, 100), title=f"k = {k}")
    ax.legend()


def limits_move(ax, k):
    ax.bar(X, X**k)


def scale_changes(ax, k):
    ax.plot(X, X)
    ax.set(yscale="log" if k == 2 else "linear", ylim=(1, 10))


def words_change(ax, k):
    ax.set(xlabel=f"Case {k}", xticks=[0, 1], xticklabels=["a", "b" * k])


def grid_changes(ax, k):
    ax.grid(k == 2)


def image(ax, k):
    ax.imshow(np.outer(X, X) ** k)


def square(ax, k):
    ax.plot(X, X / k)
    ax.set(aspect="equal", xlim=(0, 10), ylim=(0, 10))


def resized(ax, k):
    ax.plot(X, X)
    ax.figure.set_dpi(50 * k)


def see_through(ax, k):
    ax.plot(X, X * k)
    ax.figure.patch.set_alpha(0.5)


@pytest.mark.parametrize(
    "draw",
    [
        *(fixed, limits_move, scale_changes, words_change, grid_changes),
        *(image, square, resized, see_through),
    ],
)
def test_frames_match_a_plain_drawing(draw):
    backdrop = _backdrop.Backdrop()
    for k in (1, 1, 2, 2, 3):
        with _figures.canvas(2) as (fig, ax):
            draw(ax, k)
            quick = np.asarray(backdrop.render(fig))
            fig.set_layout_engine("none")
            np.testing.assert_array_equal(quick, _figures.render(fig))


def test_panels_match_a_plain_drawing_whichever_axes_change():
    rng, backdrop = np.random.default_rng(0), _backdrop.Backdrop()
    tops = np.full((2, 2), 4)
    for _ in range(12):
        tops = np.where(rng.random((2, 2)) < 0.3, rng.choice([4, 6, 8], (2, 2)), tops)
        with _figures.canvas(2, ncols=2) as (fig, panels):
            for ax, (right, top) in zip(panels, tops, strict=True):
                ax.plot(X, X)
                ax.set(xlim=(0, right), ylim=(0, top))
            quick = np.asarray(backdrop.render(fig))
            fig.set_layout_engine("none")
            np.testing.assert_array_equal(quick, _figures.render(fig))


def test_a_tick_beyond_the_limits_does_not_move_the_axes():
    backdrop, places = _backdrop.Backdrop(), set()
    for top in (200, 2000):  # the second has an unseen tick at 10,000
        with _figures.canvas(3) as (fig, ax):
            ax.set(yscale="log", ylim=(0.01, top))
            backdrop.render(fig)
            places.add(ax.get_position().bounds)
    assert len(places) == 1


def test_the_first_frame_is_laid_out_as_matplotlib_would():
    pictures = []
    for render in (_backdrop.Backdrop().render, _figures.render):
        with _figures.canvas(3, ncols=2) as (fig, (left, right)):
            fixed(left, 2)
            square(right, 2)
            pictures.append(np.asarray(render(fig)))
    np.testing.assert_array_equal(*pictures)


def test_labels_stay_in_the_picture_when_the_layout_changes_the_ticks():
    backdrop = _backdrop.Backdrop()
    for top in (30, 18):  # the second has ticks every 5 before the layout, and every 2.5 after
        with _figures.canvas(3) as (fig, ax):
            ax.set(ylabel="People", ylim=(0, top))
            assert (np.asarray(backdrop.render(fig))[:, :2] == 255).all()


def test_wider_tick_labels_do_not_push_the_axis_label_out_of_the_picture():
    backdrop = _backdrop.Backdrop()
    for top in (5, 1_500_000):
        with _figures.canvas(3) as (fig, ax):
            ax.plot([0, top])
            ax.set(ylabel="People")
            backdrop.render(fig)
            assert ax.yaxis.label.get_window_extent().x0 >= 0
