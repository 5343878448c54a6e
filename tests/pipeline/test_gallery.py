import json
import shutil

from PIL import Image

from spikedyn.pipeline.report import gallery

RED, BLUE = (255, 0, 0), (0, 0, 255)


def draw(folder, name, colour, caveat=""):
    (folder / ".about").mkdir(parents=True, exist_ok=True)
    (folder / f".about/{name}.json").write_text(json.dumps({"caveat": caveat, "is_table": False}))
    Image.new("RGB", (1000, 500), colour).save(folder / f"{name}.png")


def test_a_reduced_figure_gives_way_to_the_full_one_for_good(tmp_path):
    run, docs = tmp_path / "figures", tmp_path / "docs"

    def shown():
        ((figure,),) = gallery.refresh(["fig_6_9"], run, docs).values()
        (path,) = docs.rglob("*.png")
        assert path == docs / figure["file"]
        return figure["caveat"], Image.open(path).convert("RGB").getpixel((0, 0))

    draw(run / "standard", "fig_6_9", RED, "Reduced")
    assert shown() == ("Reduced", RED)
    draw(run / "full", "fig_6_9", BLUE, "Altered")
    assert shown() == ("Reduced", RED)
    draw(run / "full", "fig_6_9", BLUE)
    assert shown() == ("This is the recorded run at `full`.", BLUE)
    shutil.rmtree(run / "full")
    assert shown() == ("This is the recorded run at `full`.", BLUE)
