"""Tells concrete, steel, timber, masonry and finishes apart by a material's name, in the common languages."""

from __future__ import annotations

import re
from functools import lru_cache

from ifc_reader.elements import MaterialCategory
from ifc_reader.grades import concrete_class, concrete_strength, rebar_strength, steel_strength


def _words(text: str) -> re.Pattern[str]:
    """Return a pattern for any of the words, also within longer ones unless "|" marks a start or end."""
    letter = r"[^\W\d_]"
    words = [re.sub(r"\|$", lambda _: f"(?!{letter})", word) for word in text.split()]
    return re.compile(
        "|".join(re.sub(r"^\|", lambda _: f"(?<!{letter})", word) for word in words), re.IGNORECASE
    )


_BLOCKS = _words(
    """block blokk |blok |bloc| |blocs| bloque bloco blocc masonry |cmu| mauerwerk murværk
    murverk metselwerk ma[cç]onnerie mamposter alvenaria muratura porenbeton gasbet[oó]n
    porebet[oó]n cellenbeton aerated autoclaved |aac| cellulaire celular cellulare ytong siporex
    |leca| lättbetong betonstein 砌块 砌体 加气 ブロック блок газобетон кладка harkko pustak"""
)
_SCREED = """screed(?!ed) estrich |chape| dekvloer påstøp avrett afretning pågjutning slidlag massetto
    contrapiso recrecido |mortar mörtel mortier mortero argamassa |malta| 砂浆 モルタル стяжка раствор
    wylewka tasoite fußbodenaufbau 找平"""
_LEAN = """blinding |lean| mud.?(?:slab|mat) sauberkeit magerbet[oó]n mager.bet propreté b[eé]ton.maigre
    limpieza hormig[oó]n.pobre (?:concreto|betão|calcestruzzo).magro magrone limpeza werkvloer renselag
    chudy.beton chudziak podbeton тощий подбетон бетонная.подготовка 垫层 捨てコン 버림 καθαριότητας
    (?:ausgleichs?|füll|schutz)beton vulbeton uitvul täyttöbetoni tasausbetoni"""
_FOAMED = r"""foam(?:ed)?.?con?crete foamcrete concrete\W+foam schaumbeton schuimbeton skumbet[oó]n
    b[eé]ton.mousse espum(?:a|ad|os) schiumato vaahtobetoni pianobeton пенобетон(?!.*блок) 泡沫混凝土
    发泡混凝土 기포"""
_NON_STRUCTURAL = """|non?.?structur |non.?(?:load.?)?bearing nicht.?tragend niet.?(?:constructie|dragend)
    |non.porteur |no.estructural não.estrutural non.struttural i[ck]ke.?(?:b[æä]rende?|konstruktiv)
    |ej.bärande |ei.?kantava niekonstrukc неконструк ненесущ 非结构 非構造 비구조"""
_PAVERS = """|pavers?| |paving pflaster gehwegplatte |pavés?| adoqu[ií]n baldosa lajota autobloccant
    massell[oi] klinkers bestrating betontegel belegningsstein belægningssten marksten betong?(?:flis|hell)
    pihakiv betonikiv kostka.bruk брусчат тротуарн 铺路 路面砖 舗装 concrete.(?:roof.|floor.)?(?:tile|flag)
    betondachstein"""
_FALLS_CONCRETE = "gefällebeton afschot(?:beton|laag) faldbeton fallbetong kallistusbetoni разуклон 找坡"
_CEMENT_BOARDS = r"""plaster.?board gypsum.(?:wall.?)?board drywall faserzement fib(?:re|er).cement
    vezelcement (?:cement|concrete).(?:backer.)?board(?!.?(?:mark|form))"""
# These name the product itself, so a strength class beside them does not make it structure.
_NOT_STRUCTURE = _words(
    " ".join([_SCREED, _LEAN, _FOAMED, _NON_STRUCTURAL, _PAVERS, _FALLS_CONCRETE, _CEMENT_BOARDS])
)
_WOOD_BOARDS = _words(
    """chip.?board particle.?board plywood |osb| |[mh]df| hardboard fib(?:re|er).?board blockboard
    strand.board spanplatte sperrholz multiplex triplex betonplex spaanplaat underlayment sponplate
    spånd?plade spånskiva kryssfin[eé]r krydsfin[eé]r lastulevy vaneri contreplaqué aggloméré.de.bois
    panneau.de.particules contrachapado tablero.aglomerado compensa[dt]o contraplacado truciolare sklejka
    wiórow фанер |дсп| |двп| 胶合板 刨花板 合板"""
)
# A structural slab can be laid to falls too, so these yield to a structural class.
_FALLS = _words(
    """|falls| |to.fall| slop(?:ed?|ing).concrete concrete.(?:to|for).slope gefälle afschot |pentes?|
    pendientes? pendenz[ae] caimento betão.de.forma regularização |med.fald?| |med.fall| kallistus spadk
    уклон 勾配 구배 ρύσεων"""
)
# What follows one of these words is something else: "C30/37 on blinding", "Beton ohne Estrich".
_BESIDE = re.compile(
    r"(?i)(?:\+|\b(?:with|without|no|on|over|under|for|incl|mit|ohne|auf|unter|für|inkl|met|zonder|op|med"
    r"|uten|uden|utan|på|avec|sans|sur|sous|con|sin|sobre|com|sem|senza|bez|без|под)\b)[^,;()]*\Z"
)
_AS_SURFACE = re.compile(r"(?i)\w*\W?(?:finish|form(?:ed|work)|faced|shutter|schalung)")
# How concrete is mixed or finished, in words that would name another material.
_MIX_OR_SURFACE = _words(
    r"""steel.?fib stahlfaser st[åa]+lfib staalvezel teräskuitu 钢纤维
    fib(?:re|ra)s?.{1,4}(?:acier|acero|aço|acciaio) entrain luftpor luftinn?bland |float trowel fair.?faced
    (?:broom|brush|smooth|formed)\w*.finish"""
)
_BUILDING_BLOCK = re.compile(r"(?i)\b(?:blo(?:ck|kk?|c|que|cc?o)|блок)[ _-](?:[^\W\d_]\d?|\d)\b(?![.,]\d)")
_CLASS_SEPARATOR = re.compile(r"(?<=[Cc]\d\d)[-_](?=\d\d)")
LOWEST_STRUCTURAL = 20.0  # MPa; classes below C20/25 are today those of fill and blinding
# "Rc=4,5" is a thermal resistance.
_CONCRETE = _words(
    r"""concret b[eé]t[oó]n betão hormig[oó]n calcestruzzo |cls| żelbet бетон |жб| 混凝土 砼 コンクリート
    콘크리트 σκυρόδεμα |stb| |rcc?(?!\s?=|\s?\d[.,]\d)| |conc| plasstøpt |in.?situ| precast
    hollow.?core.(?:slab|plank|floor) hulldekke huldæk kanaalplaat"""
)
_STEEL = _words(
    """steel stahl stål staal |acier |acero |aço| acciaio |stal| teräs |ocel сталь 钢 鋼 鉄 |metal
    |métal |iron| rebar reinforcing reinforcement armering bewehrung armadura armature wapening
    арматур 金属"""
)
_TIMBER = _words(
    """timber wood holz |hout |bois| madera madeira legno |træ |trä| |tre| trevirke limtre
    limträ limtræ |puu drewn glulam |clt| |klh| |bsh| |kvh| |lvl| lumber дерев древес 木"""
)
_TIMBER_CLASS = _words(r"|C\s?(?:14|16|18|22|24|27)(?!\d|\s?[/_-]\s?\d) |GL\s?\d\d")
_MASONRY = _words(
    """brick ziegel tegl tegel brique ladrillo tijolo matton кирпич 砖 stein| steen| stone| |mur| marble
    marmor granit travertin"""
)
_FINISH = _words(
    """insulat dämm isol aisla eriste изол утепл 保温 断熱 wool wolle |eps| |xps| |pir| plaster putz
    |puds| |puss| enduit yeso gips gyps гипс штукатур stucco |render(?!.material) |tiles?| fliese |flis
    carrel 面砖 墙面 carpet teppich parkett parquet belag finish flooring membran bitum tagpap
    roofing dachdeckung sperrschicht |paint |lack| |farbe vinyl linoleum terrazzo bekleidung
    |clad board| sheathing plaatmateriaal |foam folie| shingle asphalt asfalt 石膏"""
)
_OTHER = _words(
    """glas |verre| vidrio 玻璃 стекл alumin 铝 plastic kunststoff |pvc| |pu| neopren rubber |air|
    luft gravel |kies| |sand| |soil| |earth| miscellaneous |lucht glazing copper kupfer |brass| messing
    |bronze| |zin[ck]| 塑料 土层 ironmonger hardware |handles?| |hinges?| |knobs?| |locks?| beschl[aä]g
    |beslag sluitwerk quincaillerie herraje ferragen ferramenta okucia фурнитур 五金 把手 捏手 |doors?|
    |windows?| |sash| |vindue? |fenster kozijn"""
)
SOIL_NAME = re.compile(
    r"(?i)soil|\bearth(?!ing|en|q)|\berd(?:e|reich|boden|\w*(?:deckung|schüttung))|(?:ober|mutter)boden|humus"
    r"|(?<!f)jord|muld|\bterre\b(?!.cuite)|tierra|\bterra\b(?!.?cott)|terreno|\bgrond\b|aarde|multa|грунт|почв"
    r"|[覆填植]土|土壤|substra(?:t\b|to|at)|grow\w+.medi|back.?fill|remblai|\bloam|\bturf|\blawn|\bgrass?\b"
    r"|vegeta|planter|planting|pflanz|plante|jardini|green.?roof|gründach|begrünung|sedum|terrain|gelände\b"
    r"|terreau|terriccio|toprak|ziemi|gleb[ay]|zemin[ay]|termőföld|χώμα|客土|흙"
)
_PRECAST = _words("pre-?cast pr[eé]-?fab pré-?moldado fertigteil hollow.?core hulldekke huldæk 预制 сборн")
_TOPPING = _words(
    "topping overlay wearing protecti ballast aufbeton overbeton druklaag |nadbeton 面层 保护层"
)
_LIGHTWEIGHT = _words(
    r"""light.?weight |light.(?:aggregate|concrete) |s?lwa?c| |lwa| leichtbeton leichtzuschlag licht.?beton
    (?<!ske)(?<!pa)l[eä]tt?.?(?:betong?|ballast|klinker|tilslag) kevyt(?:sora|betoni) léger
    |b[eé]ton.leger allégé ligero (?<!solaio.)alleggerit |leggero| |leve| |lekki
    lehk[ýy] lehčen könnyű.?beton hafif.beton
    ελαφρ[οό]\w*.?σκυρ 轻 軽量 경량 л[её]гк"""
    # The aggregates, and their trade names.
    r""" expanded.(?:clay|shale|slate) blähton argile.expans ar[cg]ill?a.e[sx]pan keram[sz][iy]t керамзит 陶粒
    pumice |bims |lytag |leca| |lecabet |liapor |arlita| |argex|"""
)
_LIGHTWEIGHT_CLASS = _words(r"|L[CB]\s?\d\d |HLE.?\d\d")
# "NO" in capitals may stand for Norway.
_NEGATION = re.compile(
    r"(?i)(?:(?<![^\W_])(?:not|non|(?-i:[Nn]o)|nicht|kein|niet|geen|ikke|inte|ej|não|nie|не)[ _-]?|非)\Z"
)

# The first that matches decides, so "concrete block" is masonry and "Stahlbeton" is concrete.
_ORDER = (
    (_NOT_STRUCTURE, MaterialCategory.FINISH),
    (_FALLS, MaterialCategory.FINISH),
    (_BLOCKS, MaterialCategory.MASONRY),
    (_CONCRETE, MaterialCategory.CONCRETE),
    (_words("alumin 铝 neopren"), MaterialCategory.OTHER),
    (_STEEL, MaterialCategory.STEEL),
    (_FINISH, MaterialCategory.FINISH),
    (_TIMBER, MaterialCategory.TIMBER),
    (_WOOD_BOARDS, MaterialCategory.TIMBER),
    (_MASONRY, MaterialCategory.MASONRY),
    (_OTHER, MaterialCategory.OTHER),
    (SOIL_NAME, MaterialCategory.OTHER),
)


@lru_cache(maxsize=4096)
def category_in_words(text: str) -> MaterialCategory:
    """Return the category that a text names. A strength class of concrete outranks stray words."""
    text = text[:500]
    if _is_subject(_NOT_STRUCTURE, text):
        return MaterialCategory.FINISH
    if f_ck := concrete_class(text):
        weak_falls = f_ck < LOWEST_STRUCTURAL and is_laid_to_falls(text)
        return MaterialCategory.FINISH if weak_falls else MaterialCategory.CONCRETE
    if _is_subject(_WOOD_BOARDS, text):
        return MaterialCategory.TIMBER
    if (f_ck := concrete_strength(text)) and f_ck >= LOWEST_STRUCTURAL:
        # "C30" and "30 MPa" also grade timber, blocks and mortar, so they need a word of concrete's own.
        text = _BUILDING_BLOCK.sub("", text)
        own = any(words.search(text) for words in (_CONCRETE, _MIX_OR_SURFACE))
        if (own or (_LIGHTWEIGHT.search(text) and not _names_a_product(text))) and not _BLOCKS.search(text):
            return MaterialCategory.CONCRETE
    return next((category for words, category in _ORDER if words.search(text)), MaterialCategory.UNKNOWN)


def _names_a_product(text: str) -> bool:
    """Return True if the text names steel, timber, masonry or a finish, which can be lightweight too."""
    return any(words.search(text) for words in (_STEEL, _TIMBER, _MASONRY, _FINISH))


def _is_subject(words: re.Pattern[str], text: str) -> bool:
    """Return True if one of the words names the material itself, not its surface or what lies against it."""
    return any(
        not _BESIDE.search(text, 0, match.start()) and not _AS_SURFACE.match(text, match.end())
        for match in words.finditer(text)
    )


def category_of(name: str, ifc_category: str = "", stated_class: str = "") -> MaterialCategory:
    """Return a material's category by its name, then its IFC category, then the grade in its name.

    `stated_class` is a class of concrete that the material's properties give. It counts as part of the name.
    """
    # In a material's name, unlike an element's, "C30-37" and "C30_37" cannot be marks.
    with_class = f"{_CLASS_SEPARATOR.sub('/', name)}, {stated_class}"
    for text in (with_class, ifc_category):
        if (category := category_in_words(text)) is not MaterialCategory.UNKNOWN:
            return category
    if _TIMBER_CLASS.search(name):
        return MaterialCategory.TIMBER
    if re.fullmatch(r"grade\s?\d\d", name, re.IGNORECASE):
        return MaterialCategory.UNKNOWN  # a steel in America, a concrete elsewhere
    if steel_strength(name) or rebar_strength(name):
        return MaterialCategory.STEEL
    return MaterialCategory.CONCRETE if concrete_strength(name) else MaterialCategory.UNKNOWN


def is_laid_to_falls(text: str) -> bool:
    """Return True if the text says that the material is laid to falls."""
    return bool(_FALLS.search(text))


def is_topping(text: str) -> bool:
    """Return True if the text names concrete that is laid on a slab."""
    return bool(_TOPPING.search(text))


def is_precast(text: str) -> bool:
    """Return True if the text says that the concrete is precast."""
    return bool(_PRECAST.search(text))


def is_lightweight(text: str) -> bool:
    """Return True if the text names lightweight concrete or one of its classes, and does not deny it."""
    named = (not _NEGATION.search(text, 0, match.start()) for match in _LIGHTWEIGHT.finditer(text))
    return any(named) or bool(_LIGHTWEIGHT_CLASS.search(text))
