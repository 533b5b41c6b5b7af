"""The part that a column's name suggests."""

import functools
import re

_UNITS = """h hr hrs hour hours d day days week weeks month months y yr yrs year years min mins minute minutes
s sec secs seconds ms km kilometers kilometres mi miles cycle cycles kcycles kilocycles revolutions revs
operations starts"""
UNITS = frozenset(_UNITS.split())

# A role with "?" needs the cells, or the user, to settle it.
_NAMES = {
    "time": (
        "time,times,t,life,lives,lifetime,lifetimes,life time,age,duration,ttf,time to failure,"
        "times to failure,time to event,survival time,event time,mileage,runtime,run time,running time,"
        "operating time,service time,time in service,state end time,time to f or s,time failed,"
        "age at failure,failure age,hours,cycles,miles,km,days,months,weeks,years,minutes,seconds,hrs,"
        "operating hours,operating,cycles to failure,hours to failure,miles to failure,days to failure,zeit,"
        "lebensdauer,odometer"
    ),
    "event": (
        "event,events,failed,failure,fail,status,dead,died,death,observed,event observed,delta,is failed,"
        "has failed,is failure,failure indicator,event indicator,f s,f or s,state f or s,ausfall"
    ),
    "censored": (
        "censored,is censored,right censored,suspended,is suspended,suspension,survived,running,"
        "still running,alive"
    ),
    "event?": (
        "state,outcome,result,type,category,condition,cens,censor,censoring,censoring indicator,indicator,"
        "flag"
    ),
    "count": "count,counts,n,qty,quantity,freq,frequency,number in state,number of units,n units,unit count",
    "count?": "number,num,units,weight,weights",
    "lower": (
        "lower,left,from,lower bound,lower limit,interval start,interval lower,last inspected,"
        "last inspection,lo,l,time lower"
    ),
    "upper": "upper,right,to,upper bound,upper limit,interval end,interval upper,hi,r,u,time upper",
    "entry": "entry,entry time,entry age,age at entry,left truncation,late entry",
    "cutoff": "cutoff,cut off,right truncation",
    "mode": "mode,cause,failure mode,failure cause,cause of failure,mode of failure,reason,failure reason",
    "start": (
        "start,start date,start time,begin,started,installed,install date,installation date,date installed,"
        "in service,in service date,commissioned,date in"
    ),
    "end": (
        "end,end date,end time,stop,stop date,stop time,ended,removed,removal date,date removed,"
        "failure date,fail date,date failed,date out,last seen"
    ),
    "failures": "failures,failure time,failure times,number failed,n failed",
    "suspensions": (
        "suspensions,survivors,suspension time,suspension times,censored times,censoring times,"
        "number suspended"
    ),
    "label": (
        "id,unit,unit id,serial,serial number,serial no,sn,s n,index,row,no,item,part,part number,sample,"
        "specimen,unnamed 0"
    ),
}
_ROLE_OF = {name: role for role, names in _NAMES.items() for name in names.split(",")}
_BRACKETS = re.compile(r"\([^()]*\)|\[[^][]*\]")
_TIMES = frozenset({"time", "lower", "upper", "entry", "cutoff", "start", "end", "failures", "suspensions"})


@functools.lru_cache(maxsize=1024)
def role_of(name: str) -> str:
    """Whatever its case, punctuation or unit; or "" for a name that is not known."""
    words = re.findall(
        r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _BRACKETS.sub(" ", name[:200])).casefold()
    )
    if role := _ROLE_OF.get(" ".join(words)):
        return role
    if words and words[-1] in UNITS:
        role = _ROLE_OF.get(" ".join(words[: -2 if words[-2:-1] == ["in"] else -1]), "")
    return role if role in _TIMES else ""


def is_unit(cell: str) -> bool:
    return cell.strip("()[] ").casefold() in UNITS


def stated_code(name: str) -> tuple[str, bool] | None:
    """From a header such as "status (1 = censored)": that value, and whether it is a failure."""
    found = re.search(r"(\w+) ?[=:] ?(fail|event|dead|cens|susp|surv|running|alive)", name[:200].casefold())
    return (found[1], found[2] in ("fail", "event", "dead")) if found else None


def has_other_legend(name: str) -> bool:
    """Whether a header explains its codes as anything but 1 for yes and 0 for no."""
    legend = re.findall(r"(\d) ?[=:] ?([^\W\d]+)", name[:200].casefold())
    return not set(legend) <= {("1", "yes"), ("1", "true"), ("0", "no"), ("0", "false")}
