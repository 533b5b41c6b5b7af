"""What a column's name suggests. A name is split into words, and judged by what each word can mean."""

import functools
import re
from typing import NamedTuple


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


UNITS = _set(
    """h hr hrs hour hours d day days week weeks month months y yr yrs year years min mins minute minutes s
    sec secs seconds ms km kilometers kilometres mi miles cycle cycles kcycles kilocycles revolutions revs
    operations starts"""
)
# In the singular, these may be a place in the calendar and not an age.
CALENDAR = _set("hour day week month year minute cycle")

# Whole names that are in common use. They outrank the names that are only made of fitting words.
# A role with "?" needs the cells, or the user, to settle it.
_LISTED = {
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
    "failures": "failures,failure time,failure times",
    "suspensions": "suspensions,survivors,suspension time,suspension times,censored times,censoring times",
    "failure count": "number failed,n failed",
    "suspension count": "number suspended",
    "label": (
        "id,unit,unit id,serial,serial number,serial no,sn,s n,index,row,no,item,part,part number,sample,"
        "specimen,unnamed 0"
    ),
}
_ROLE_OF = {name: role for role, names in _LISTED.items() for name in names.split(",")}
# The roles that give ages. A name for one may end in a unit.
AGES = frozenset({"time", "lower", "upper", "start", "end", "failures", "suspensions"})

_FILLERS = _set("of the in at on per for a by until till since with is was before")
_AGE = (UNITS - _set("d y s mi min")) | _set(
    """time times life lives lifetime lifetimes lifespan age ages duration ttf tte tbf tof ctf nf futime
    survtime stime ftime followup mileage odometer distance uptime runtime tenure wks mos kms kilometer
    kilometre khr khrs khours megacycles mcycles reversals actuations landings flights shocks pulses demands
    rounds"""
)
# Words that leave an age the age.
_OF_AGE = _set(
    """to thousands thousand millions million hundreds billions k x 1000 1000s total cumulative accumulated
    elapsed observed run running operating operation service test tested flight use usage survival surv follow
    up fu event exit final last end number no n num count fatigue rupture breakdown removal or unit field"""
)
_FAILURE = _set("fail fails failed failure failures failing dead death deaths broken cracked defective")
_SUSPENSION = _set(
    """cens censor censored censoring susp suspended suspension suspensions survived surviving survivors
    unfailed withdrawn runout runouts passed"""
)
_INSPECTED = _set("inspected tested examined checked trials exposed")
_COUNTING = _set(
    "number num n no nr count counts qty quantity quantities freq frequency frequencies total anzahl menge "
    "nombre cantidad"
)
_COUNTED = _set(
    """unit units item items part parts observations obs cases samples specimens devices components pieces pcs
    systems occurrences records state group row identical replicates ties"""
)
_LOWER, _UPPER = _set("lower low lo left from min lb l"), _set("upper high hi right to max ub u r")
_OF_BOUND = _set("bound limit interval endpoint inspection end")
_START = _set("start begin beginning initial starting tstart")
_CODE = _set("indicator ind flag code type kind status state")
# What was done to a unit, and for how long, which is not how long it lasted.
_CONDITION = _set(
    """temp temperature degrees deg celsius kelvin fahrenheit stress strain load volt volts voltage kv current
    humidity rh pressure torque speed rpm amplitude dose cure curing aging ageing dwell charge discharge
    precharge soak hold ramp rest repair down downtime lead wait setup clock calendar stamp timestamp date
    manufacture model build production birth"""
)
_IDENTIFYING = _set("id number no nr num serial code tag")
_LABELS = _set("batch lot firmware version ver revision rev release build sku spool vendor supplier operator")
_SYSTEMS = _set(
    """id unit serial sn system machine engine vehicle asset equipment vin pump truck aircraft tail device
    turbine compressor locomotive car computer server tag item"""
)
GROUPS = _set(
    """group groups site location maker make brand material design plant line treatment sex gender region side
    position environment test method grade"""
)
_OTHER_UNITS = _set("unit units unit: units: k °c °f degc degf mpa ksi psi kv m/s %")
_BRACKETS = re.compile(r"\([^()]*\)|\[[^][]*\]")
_LONGEST_NAME = 200


class Heading(NamedTuple):
    words: tuple[str, ...]  # Those outside any brackets.
    unit: str  # What is inside them.
    role: str  # Empty for a name that suggests nothing.
    is_listed: bool

    def has(self, *words: str) -> bool:
        return not set(words).isdisjoint(self.words)

    @property
    def side(self) -> str:
        """Which end of a range it names, whatever the quantity: "lower", "upper" or ""."""
        ends = set(self.words[:1] + self.words[-1:]) | (set(self.words) & {"lower", "upper"})
        return "lower" if ends & _LOWER else "upper" if ends & _UPPER else ""

    @property
    def quantity(self) -> frozenset[str]:
        """Its words apart from the side."""
        return frozenset(self.words) - _LOWER - _UPPER

    @property
    def names_failures(self) -> bool:
        return not _FAILURE.isdisjoint(self.words)

    @property
    def names_gaps(self) -> bool:
        """Whether it is the time from one event to the next."""
        is_since_last = self.has("since", "from") and self.has("last", "previous", "prior", "prev")
        return is_since_last or self.has(
            "between", "tbf", "tbr", "gap", "gaps", "interarrival", "interfailure"
        )

    @property
    def names_a_running_total(self) -> bool:
        return self.has("cumulative", "cum", "cumul", "accumulated") or {"running", "total"} <= set(
            self.words
        )

    @property
    def names_a_system(self) -> bool:
        """Whether it may identify a unit, as "Engine Number" does and "Batch Number" does not."""
        words = set(self.words)
        is_identity = words <= _SYSTEMS | _IDENTIFYING | {"name"} or self.words[-1:] == ("id",)
        return (
            is_identity
            and bool(words & _SYSTEMS)
            and not words & (_LABELS | {"group", "site", "test", "subset", "set"})
        )


def words_of(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text.replace("#", " number "))
    return re.findall(r"[^\W_]+", spaced.casefold())


@functools.lru_cache(maxsize=1024)
def heading(name: str) -> Heading:
    """Whatever its case, punctuation or unit."""
    name = name[:_LONGEST_NAME]
    words = words_of(_BRACKETS.sub(" ", name))
    unit = " ".join(found.strip("()[] ") for found in _BRACKETS.findall(name)).casefold()
    listed = _listed_role(words) if name.strip() != "#" else "label"
    role = listed or _composed_role(words, unit)
    # "Frequency (Hz)" and "Weight (kg)" count nothing, "N (cycles)" is a life, and "T (K)" is not.
    is_short = words in (["n"], ["freq"], ["frequency"], ["weight"], ["wt"], ["w"], ["t"])
    if is_short and not set(words_of(unit)) <= _COUNTED | _COUNTING:
        if words == ["n"] and _is_age_unit(unit):
            return Heading(("n",), unit, "time", False)
        if words != ["t"] or set(words_of(unit)) & {"k", "c", "f", "deg", "degc", "kelvin", "celsius", "mm"}:
            return Heading(tuple(words), unit, "condition" if words[0][0] in "ft" else "", False)
    return Heading(tuple(words), unit, role, bool(listed))


def role_of(name: str) -> str:
    return heading(name).role


def _is_age_unit(unit: str) -> bool:
    words = words_of(unit)
    return bool(words) and words[-1] in UNITS | _AGE and not re.search(r"/|\bper\b", unit)


def _listed_role(words: list[str]) -> str:
    role = _ROLE_OF.get(" ".join(words), "")
    if role or not words or words[-1] not in UNITS:
        return role
    role = _ROLE_OF.get(" ".join(words[: -2 if words[-2:-1] == ["in"] else -1]), "")
    return role if role in AGES | {"entry", "cutoff"} else ""


def _composed_role(ordered: list[str], unit: str) -> str:
    # A number on the end tells columns apart, as in "time2", and makes each less than plain.
    words = {word.rstrip("0123456789") or word for word in ordered} - _FILLERS
    is_numbered = words != set(ordered) - _FILLERS
    if len(words) == 2 and "t" in words and words & (_LOWER | _UPPER) - {"min", "max"}:
        words = words - {"t"} | {"time"}
    has_age = bool(words & _AGE) or _is_age_unit(unit)
    role = (
        _truncation_role(words)
        or (_age_role(ordered, words) if has_age else _counting_role(ordered, words) or _event_role(words))
        or _date_role(words)
    )
    if role:
        return "time?" if role == "time" and is_numbered else role
    if ordered and (ordered[-1] in _IDENTIFYING or words & _LABELS):
        return "label"
    if words & _CONDITION and not words & (_FAILURE | {"breakdown", "breaking", "rupture", "burst"}):
        return "condition"
    return "time?" if has_age else ""


def _truncation_role(words: set[str]) -> str:
    if truncation := {
        word
        for word in words
        if word.startswith(("trun", "ltrun", "rtrun")) and "trunk" not in word and "trunn" not in word
    }:
        if words & _CODE or any(word.endswith(tuple(_CODE)) for word in truncation):
            return "truncation kind"
        if words & {"left", "lower", "ltrunc", "tl"}:
            return "entry"
        return "cutoff" if words & {"right", "upper", "rtrunc"} else "truncation" if truncation else ""
    rest = words - _AGE - _OF_AGE - {"late", "delayed", "study", "observation", "monitoring", "first"}
    if rest and rest <= {"entry", "entered", "enter", "enrolment", "enrollment"}:
        return "entry"
    if rest and rest <= _START:
        return "entry" if words & {"study", "observation", "monitoring"} else "start"
    if words & {"last", "previous", "prior", "prev"} and rest - {
        "previous",
        "prior",
        "prev",
        "known",
        "seen",
    } in ({word} for word in ("inspected", "inspection", "good", "ok", "check", "checked", "working")):
        return "lower"
    return "cutoff" if rest in ({"cutoff"}, {"cut", "off"}) else ""


def _age_role(ordered: list[str], words: set[str]) -> str:
    rest = words - _AGE - _OF_AGE - _FAILURE - UNITS
    side = Heading(tuple(ordered), "", "", False).side
    # "min" is the unit in "time_min", and "to" is no side in "to failure".
    is_side = ordered[-1:] != ["min"] and not (ordered[:1] == ["to"] and words & _FAILURE)
    if side and is_side and rest <= _LOWER | _UPPER | _OF_BOUND and not words & _SUSPENSION:
        return side
    if rest and rest <= _SUSPENSION | {"right"}:
        return "time" if words & _FAILURE else "suspensions"
    if rest == {"stop"} or (not rest and "end" in words and not words & {"test", "life", "state"}):
        return "end"
    return "time" if rest <= {"inspection", "inspected"} else ""


def _counting_role(ordered: list[str], words: set[str]) -> str:
    # "Unit Number" is a label, and "Number of Units" a count.
    is_label = len(ordered) > 1 and ordered[-1] in _IDENTIFYING and ordered[-2] not in _COUNTING
    counts = bool(words & _COUNTING) and not is_label
    subject = words - _COUNTING - _COUNTED
    if counts or (subject and words & {"units", "items", "parts", "specimens", "devices", "samples"}):
        for role, known in (
            ("count", set()),
            ("event count", {"event", "events"}),
            ("failure count", _FAILURE | {"found", "exact"}),
            ("suspension count", _SUSPENSION | {"right", "running", "still", "alive"}),
            ("inspected", _INSPECTED | {"test"}),
            ("at risk", {"risk", "entering"}),
        ):
            if subject <= known:
                return "count?" if words == {"total"} else role
    if words and (words <= _INSPECTED or words == {"sample", "size"}):
        return "inspected"
    if words & {"weight", "weights", "wt", "wts"} and words & {"case", "sampling", "survey", "row", "freq"}:
        return "count?"
    if words == {"risk"} and "at" in ordered:
        return "at risk"
    may_count = words <= {
        "wt",
        "wts",
        "w",
        "reps",
        "repeats",
        "replicates",
        "multiplicity",
        "ties",
        "cnt",
        "obs",
    }
    return "tally" if counts or (words and may_count) else ""


def _event_role(words: set[str]) -> str:
    subject = words - _CODE
    if not (words & _CODE) or not subject <= _FAILURE | _SUSPENSION | {
        "event",
        "right",
        "data",
        "observation",
    }:
        return ""
    if words & {"flag", "indicator", "ind"} and subject and subject <= _FAILURE | {"event"}:
        return "event"
    return "censored" if words & {"flag"} and subject in ({"censored"}, {"suspended"}) else "event?"


def _date_role(words: set[str]) -> str:
    subject = words - {"date", "dt", "datetime", "timestamp", "time"}
    if len(subject) != 1:
        return ""
    (word,) = subject
    if word.startswith(("install", "commission", "deploy", "start", "entry", "activat")):
        return "start"
    return "end" if word.startswith(("remov", "retire", "decommission", "exit", "tstop")) else ""


def is_unit(cell: str) -> bool:
    return cell.strip("()[] ").casefold() in UNITS | _OTHER_UNITS


def stated_code(text: str) -> tuple[str, bool] | None:
    """From "status (1 = censored)" or "1 if the seal failed": that value, and whether it is a failure."""
    text = text[:_LONGEST_NAME].casefold()
    meaning = "(fail|event|dead|cens|susp|surv|running|alive)"
    between = r"(?:(?:the|a|an|it|was|is|has|had|still|right) (?:(?!not|no |never)[a-z]+ )??){0,3}"
    found = re.search(rf"(\w+) ?[=:] ?{meaning}", text) or re.search(
        rf"\b(\d) (?:if|for|means|when) {between}{meaning}", text
    )
    return (found[1], found[2] in ("fail", "event", "dead")) if found else None


def has_other_legend(name: str) -> bool:
    """Whether a header explains its codes as anything but 1 for yes and 0 for no."""
    legend = re.findall(r"(\d) ?[=:] ?([^\W\d]+)", name[:_LONGEST_NAME].casefold())
    return not set(legend) <= {("1", "yes"), ("1", "true"), ("0", "no"), ("0", "false")}


def unit_of(time_name: str | None) -> str:
    """The unit that the header of the time names, for use after a number. It is empty if there is none."""
    bracketed = [part[1:-1].strip() for part in _BRACKETS.findall(time_name or "")]
    words = re.findall(r"[^\W_]+", _BRACKETS.sub(" ", time_name or "").lower())
    if bracketed:
        # What is in the brackets may be a multiplier, as in "Cycles (thousands)".
        return bracketed[-1] if UNITS & set(bracketed[-1].lower().split()[-1:]) else ""
    if words[:2] in (["thousands", "of"], ["millions", "of"], ["hundreds", "of"]) and len(words) == 3:
        return f"{words[0][:-1]} {words[2]}"
    units = [word for word in words if word in UNITS and len(word) > 1 and word not in CALENDAR]
    others = set(words) - set(units) - {"time", "age", "life", "to", "failure", "in", "service", "at"}
    return units[0] if len(units) == 1 and not others else ""
