"""The usual spellings of headings, of coded values, and of "missing"."""

import re
import unicodedata


def plain(text: str) -> str:
    """Lower-case words: "AdFinClip " and "ad_fin_clip" both give "ad fin clip"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", text).replace("#", " no "))
    return " ".join(re.findall(r"[^\W_]+", spaced.casefold()))


def squeezed(text: str) -> str:
    return plain(text).replace(" ", "")


def _spellings(**groups: str) -> dict[str, str]:
    return {squeezed(word): name for name, words in groups.items() for word in (name, *words.split(","))}


MISSING = {"na", "n/a", "#n/a", "nan", "null", "n/r", "nr", "ns", "n.a.", "-", "--", "–", "—", "?", "."}
MISSING |= {"missing", "not recorded", "not available"}
_TOTAL = re.compile(
    r"((grand|sub|daily|season|column)[ -]?)?(totals?|sum|average|avg|mean)\b\D{0,30}"
    r"|[a-z]+ totals?|totals? (19|20)\d\d",
    re.IGNORECASE,
)


def is_missing(text: str) -> bool:
    return text.casefold() in MISSING


def is_total(text: str) -> bool:
    return bool(_TOTAL.fullmatch(text))


HEADINGS = _spellings(
    date="day,survey date,sample date,start date,sample start date,recovery date,tagging date,date tagged",
    reach="reach no,reach id,reach name,reach number,location,location name,site",
    stream="river,waterbody,stream name",
    sex="gender,maturity class,sex id,sex code",
    count="n,number,carcasses,total,fish,fish count,number of fish,"
    "no of fish,no fish,chop count,total chops,tally,quantity,qty",
    tag="tag no,tag number,tag num,tag id,disc tag,disk tag,disc tag applied,"
    "tag recovered,applied tag number,individual mark no",
    set="set no,set number",
    mark="marked,tagged,tagged yn,mark status,mark type",
    adipose="adipose fin,adipose status,ad,clip,clipped,ad clip,ad fin clip,"
    "adipose clip,fin clip,external marks",
    spawned="spawn,spawning,spawning status,spawn status,spawn st,percent spawned,"
    "pct spawned,spawned pct,spawning success",
    condition="condit,carcass condition,release condition",
    fork_length_mm="fork length,fork,fl,fork len,nf,nf length,nose fork length,nose to fork length",
    poh_length_mm="poh length,poh,pohl,postorbital hypural length",
    standard_length_mm="standard length,std length,sl",
    flesh="flesh colour,flesh color",
    sample="sample no,sample number,sample id,scale no,scale number,scale sample",
    head="head no,head number,head nu,head tag,head label,label no,label id",
    notes="note,comment,comments,remarks",
    crew="crew name,observer,observers",
    people="crew size,persons",
    water_level_m="water level,gauge,staff gauge",
    examined="carcasses examined,number examined",
    tags_found="missed tags,tags missed",
    age="gr age,gilbert rich age,gilbert rich,scale age,scale gilbert age",
    european_age="eu age,scale european age",
    code="cwt code,tag code,cwt tag code,cwt",
    result="status,sample status",
    brood_year="brood,by",
    stock="stock name",
    start="start time,time",
    minutes="duration,mins",
    lower="lower limit,lcl",
    upper="upper limit,ucl",
    spawning_success_pct="spawning success percent",
)

_YES, _NO = "y,yes,true,1", "n,no,false,0"
VALUES = {
    "sex": _spellings(
        male="m,males,buck",
        female="f,females,doe,hen",
        jack="j,jk,jacks,jimmy,jill,grilse,gril",
        unknown="u,unk,unkn,undetermined,unsexed",
    ),
    "mark": _spellings(
        none=f"{_NO},unmarked,untagged,no tag,no mark",
        tag=f"{_YES},t,tagged,marked,tag only",
        secondary="punch,punch only,punched,tag lost,lost tag",
        both="b,tag and punch",
    ),
    "adipose": _spellings(
        present="unclipped,not clipped,intact,no clip,unmarked",
        clipped="absent,clip,ad clip,ad clipped,afc,ad",
        partial="partial clip,part",
        questionable="q,unsure",
    ),
    "spawned": _spellings(
        **{
            "100": "s,y,yes,spawned,spent,full,fully spawned,1",
            "50": "p,partial,partly,partially,half,partially spawned",
            "0": "n,no,unspawned,unspawn,not spawned,green,prespawn",
        }
    ),
    "fate": _spellings(
        tagged="t,new,applied",
        recaptured="recapture,recap",
        killed="k,kept,mort,mortality",
        released="untagged",
    ),
    "method": _spellings(mark_recapture="mr,petersen", census="count,complete count"),
    "activity": _spellings(
        tagging="tag application,marking", recovery="dead pitch,carcass survey", resurvey="re pitch"
    ),
    "result": _spellings(
        decoded="tag read ok,read,ok",
        no_pin="no tag,no cwt,ntd",
        lost_pin="lost tag,tag lost,tag lost before read,tag not readable",
        no_data="no head,no head attached",
    ),
    "condition": _spellings(fresh="f,bright", tainted="t", rotten="decayed", skeleton="skel"),
    "flesh": _spellings(red="r", white="w"),
}
# "Yes" answers a heading about the clip; under one about the fin it could mean either.
CLIP_ANSWERS = _spellings(clipped=_YES, present=_NO)
NOT_OBSERVED = {"unknown", "unk", "u", "notchecked"}
