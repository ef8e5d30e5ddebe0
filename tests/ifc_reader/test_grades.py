"""Strengths and material categories from names."""

import subprocess
import sys

import pytest

from ifc_reader.grades import (
    concrete_strength,
    rebar_strength,
    stated_concrete_strength,
    stated_rebar_strength,
    steel_strength,
)
from ifc_reader.material_category import category_of, is_lightweight
from tests.ifc_reader.step_text import Text
from tests.outside import ROOT

# 1 psi is 0.00689476 MPa. Cube classes follow the pairs of EN 206.
CONCRETE = {
    "C30/37": 30, "Beton, Stahlbeton C12/15": 12, "C 35 / 45": 35, "c25_30": 25, "C100/115": 100,
    "LC30/33": 30, "B35": 35, "Betong B45 M40": 45, "HA-25, Yc=1.5": 25, "4000Psi": 27.58,
    "5,000 psi": 34.47, "4 ksi": 27.58, "混凝土 - 预制混凝土 - 35 MPa": 35, "CONCRETE/C40": 40,
    "fck=32,5": 32.5, "N32": 32, "M30-1": 25, "Stahlbeton B25": 20, "Бетон В30": 25, "混凝土 C30": 25,
    "Concrete Grade 40": 32, "C30/37 or C25/30": 25, "C24": None, "Beton": None,
    "Stahlbeton 2747937872": None, "B500B": None, "C30x30": None, "300 MPa": None,
    "Betong M60": None, "": None, "STB 250": None,
}  # fmt: skip
REBAR = {
    "B500B": 500, "B500NC": 500, "B 550 A": 550, "10 CA-50": 500, "HRB400": 400, "Grade 60": 414,
    "Y": 550, "K": 500, "K500C-T": 500, "BSt 500 S": 500, "А500С": 500, "A-III": 400, "Fe415": 415,
    "SD345": 345, "A615Gr60": 414, "500 MPa": 500, "Y12": None, "ReinforcingSteel": None,
    "C30/37": None, "B5000": None,
}  # fmt: skip
STEEL = {
    "S355": 355,
    "S 235": 235,
    "STEEL/S235JR": 235,
    "A992Fy50": 345,
    "ASTM A36": 248,
    "St 52": 355,
    "Steel": None,
}
CATEGORIES = {
    "concrete": ["C25", "C25/30", "C16/20", "4000Psi", "Ortbeton - bewehrt Verputzt", "Stahlbeton",
        "Hormigón armado", "Béton", "Concreto - Moldado in loco", "Железобетон", "混凝土 - 现场浇注混凝土",
        "CONCRETE/FAKTOR", "Betoni", "Żelbet"],
    "timber": ["C24", "C16", "GL28h", "Holz C30", "TIMBER/HOUT", "Træ", "Limtre"],
    "steel": ["S 235", "A992Fy50", "Stål", "Metall, Stahl verzinkt", "B500B"],
    "masonry": ["Porenbeton", "Concrete Masonry Units", "混凝土砌块", "Leichtbeton - Mauerwerk", "Brick"],
    "finish": ["Concrete, Sand/Cement Screed", "Estrich", "Påstøp", "水泥砂浆", "Steinwolle",
        "Holzwolledämmplatte"],
    "other": ["Glas - klar", "Aluminium", "STEEL/NEOPRENE"],
    "unknown": ["<Unnamed>", "Default", "", "Grade 40", "Render Material 165-145-82", "涂层 - 白色"],
}  # fmt: skip
STRAY = ["steel fibre", "- Block A", "air entrained", "power float finish", "im Gefälle", "laid to falls",
    "on blinding", "ohne Estrich", "screed finish", "plywood formed", "with glass aggregate", "insulated",
    "B500B", "mit Stahlfasern", "timber shutter", "Blok 2", "painted"]  # fmt: skip
NOT_STRAY = {
    "concrete": ["C30 steel fibre", "4000 psi air entrained", "B35 stålfiber", "Concrete 35 MPa - Block A",
        "Betong B35 Blokk B", "Бетон В30 блок А", "C40 power float finish", "Board-marked concrete",
        "Concrete board formed", "Concrete, plywood formed", "Clean concrete", "Stahlbeton C12/15",
        "Mass concrete", "RC 250", "Hollow core slab 220", "Structural topping concrete"],
    "finish": ["Concrete laid to falls", "Concrete to falls C12/15", "Gefällebeton", "Gefällebeton C25/30",
        "Béton de pente", "Hormigón de pendientes", "Afschotbeton", "混凝土找坡", "Lean concrete",
        "Lean mix C8/10", "Blinding C16/20", "Magerbeton", "Concreto magro", "Chudy beton", "混凝土垫层",
        "Foam concrete", "Foamed concrete", "Schaumbeton", "Skumbetong", "Пенобетон",
        "Non-structural concrete", "Concrete C25/30, non-structural", "Beton nichttragend",
        "Hormigón no estructural", "Concrete pavers", "Concrete paving blocks C35/45", "Betonpflaster",
        "Betontegels", "Concrete roof tiles", "Screed C25/30", "C25/30 screed", "Estrich CT-C30-F5",
        "Plasterboard", "Cement board", "Gipskartonplatte", "涂层 - 内部 - 石膏板", "Mortar 20 MPa",
        "Isolatie Rc=4,5"],
    "timber": ["Chipboard", "01 plaatmateriaal - spaanplaat - wit", "Plywood 18", "OSB/3", "MDF", "Betonplex",
        "Sperrholz", "Blockboard", "Kryssfiner", "Фанера", "Timber C30", "C24 joists"],
    "masonry": ["Concrete block 20 MPa", "Concrete block 7.3 N/mm2", "Block 100", "kalkzandsteen",
        "Пенобетонные блоки"],
    "steel": ["Steel C45", "FeB500", "Steel hinge"],
    "other": ["Ironmongery", "Door - Handle", "Türbeschläge", "Hang- en sluitwerk", "Brass"],
}  # fmt: skip


@pytest.mark.parametrize(
    ("read", "cases"), [(concrete_strength, CONCRETE), (rebar_strength, REBAR), (steel_strength, STEEL)]
)
def test_grades_as_people_write_them(read, cases):
    assert {text: read(text) for text in cases} == pytest.approx(cases, abs=0.01)


@pytest.mark.parametrize("grade", ["C30/37", "C 25/30", "C35-45", "c40_50", "LC30/33", "HA-30"])
@pytest.mark.parametrize("lead", ["", "Concrete ", "Stahlbeton "])
def test_a_strength_class_outranks_stray_words(lead, grade):
    names = [f"{lead}{grade} {words}" for words in STRAY]
    assert {name: category_of(name) for name in names} == dict.fromkeys(names, "concrete")


def test_a_class_in_the_materials_properties_or_the_elements_name_outranks_stray_words(tmp_path):
    text = Text()
    material = text.material("Steel fibre mix")
    stated = text.values(StrengthClass="IFCLABEL('C35/45')")
    text.add(f"IFCMATERIALPROPERTIES('Concrete',$,{stated},{material})")
    text.product("IFCSLAB", text.box(4000, 4000, 200), material=material)
    text.product("IFCSLAB", text.box(4000, 4000, 200, (0, 0, 3000)), name="Slab C30/37 steel fibre")
    read = [(one.material.category, one.material.f_ck) for one in text.read(tmp_path).members]
    assert read == [("concrete", 35), ("concrete", 30)]


def test_an_element_named_as_concrete_is_so_despite_an_impossible_material(tmp_path):
    text = Text()
    for name in ("Concrete wall 200", "Screen"):
        text.product("IFCWALL", text.box(4000, 200, 3000), name=name, material="Copper pipes")
    assert [one.material.category for one in text.read(tmp_path).members] == ["concrete", "other"]


@pytest.mark.parametrize(("category", "names"), [*CATEGORIES.items(), *NOT_STRAY.items()])
def test_categories_in_the_common_languages(category, names):
    assert {name: category_of(name) for name in names} == dict.fromkeys(names, category)


@pytest.mark.parametrize("mark", ["C30", "B25", "Column C10/12", "B12/15", "K30", "Ø12 s200", "A400"])
def test_a_mark_in_an_elements_name_is_no_grade(mark):
    assert stated_concrete_strength(mark) is None
    assert stated_rebar_strength(mark) is None


def test_the_data_modules_do_not_import_the_ifc_library():
    code = "import sys, ifc_reader.model, ifc_reader.grades; sys.exit('ifcopenshell' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=False).returncode == 0


LIGHT = ["LWAC", "LWC", "Lytag", "Leca betong", "Lichtbeton", "Lättballastbetong", "Calcestruzzo alleggerito",
    "Beton lekki", "Concreto leve", "Kevytsorabetoni", "Керамзитобетон", "Lettbetong", "Letbeton",
    "NO Lettbetong", "Béton léger", "with lightweight aggregate", "expanded clay",
    "Lytag (not lightweight fill)"]  # fmt: skip
NOT_LIGHT = ["(not lightweight)", "non-lightweight", "kein Leichtbeton", "Hormigón no ligero", "light grey",
    "Level 2", "lichtgrijs", "Biblioteca", "Sichtbeton", "Palettbetong", "skelettbetong",
    "Skeletbeton", "Solaio alleggerito"]  # fmt: skip


@pytest.mark.parametrize("words", [*LIGHT, *NOT_LIGHT])
def test_lightweight_concrete_beside_a_class(words):
    assert is_lightweight(f"C30/37 {words}") is (words in LIGHT)


@pytest.mark.parametrize(
    "name", ["30 MPa, cube 37 MPa", "30 MPa Würfelfestigkeit 37", "30 MPa cubierta", "RC30/37", "RC 30 MPa"]
)
def test_a_cylinder_strength_beside_words_for_a_cube(name):
    assert concrete_strength(name) == 30


@pytest.mark.parametrize(
    ("name", "category"),
    [
        ("Sand-Lightweight 4000 psi", "concrete"),
        ("All-lightweight 5 ksi", "concrete"),
        ("Expanded shale 30 MPa", "concrete"),
        ("Lightweight block 3000 psi", "masonry"),
        ("Lightweight timber C30", "timber"),
    ],
)
def test_a_lightweight_material_of_structural_strength_is_concrete(name, category):
    assert category_of(name) == category
