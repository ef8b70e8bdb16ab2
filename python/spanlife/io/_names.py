"""The usual names of the columns of a traffic table, as `squash` leaves them."""

_AXLE = r"(?:axle|axel|axl|ax|achse?|essieu)"
_LOAD = r"(?:load|weight|wgt|wght|wt|mass|force|last|gewicht|w)"
_GAP = (
    r"(?:spacing|space|spac|spc|sp|distance|dist|dis|separation|sep|gap|abstand|wheelbase|wb|s|d)"
)
_N = r"(?:no|nr)?(?P<n>\d+)"
_PAIR = rf"(?P<n>\d+)(?:(?:_|to|and|{_AXLE})+\d+)?"
_VEHICLE = r"(?:vehicle|veh|truck)?"
_NUMBER = r"(?:id|no|nr|num|number|code|index)?"


def _wheels(side: str) -> tuple[str, ...]:
    return (
        rf"{side}wheel{_LOAD}?{_N}{_LOAD}?",
        rf"(?:wheel|{_AXLE}){_LOAD}?{_N}{side}(?:wheel)?{_LOAD}?",
        rf"(?:wheel|{_AXLE}){_LOAD}?{side}{_N}",
    )


# Where a table has several names for one thing, an earlier entry outranks a later one.
SINGLE: dict[str, tuple[str, ...]] = {
    "time": (
        r"(?:date(?:and)?time(?:stamp)?|timestamp|hsdatadt|wimts|datumzeit|zeitstempel|日時|日期时间)"
        r"(?:utc|local)?",
        r"(?:arrival|entry|passage|passing|pass|event|record|crossing|detection|local|utc|unix|epoch"
        r"|vehicle|elapsed)?(?:date)?time(?:stamp|ofday|utc|local)?|hhmmss|zeit|uhrzeit|heure|hora"
        r"|(?:通过|经过|检测|过车|通過|計測)?(?:时间|時間|時刻)",
        r"t|ts|dt|arrival|stamp|when",
    ),
    "date": (r"(?:arrival|record|event|pass)?date|jjjjmmtt|yyyymmdd|datum|fecha|日期|日付|年月日",),
    "year": (r"year|yyyy|yr|jahr|年",),
    "month": (r"month|mon|monat|月",),
    "day": (r"day|dd|tag|日",),
    "hour": (r"hours?|hr|hh|stunde|時|时",),
    "minute": (r"minutes?|min|分",),
    "second": (r"seconds?|secs?|ss|sekunde|秒",),
    "millisecond": (r"milliseconds?|msec|millis|ms",),
    "speed": (
        rf"{_VEHICLE}(?:speed|velocity|spd|vel)|wimv|geschwindigkeit|vitesse|velocidad"
        r"|车速|速度|車速|走行速度",
        r"v",
    ),
    "lane": (
        rf"(?:wim|traffic)?(?:lane|fahrstreifen|fahrspur|spur|voie|carril){_NUMBER}|fs|ln"
        r"|(?:车道|車線)(?:号|编号|番号)?",
    ),
    "direction": (
        rf"(?:travel|traffic)?(?:direction|dir){_NUMBER}(?:oftravel)?|(?:fahrt)?richtung|sens"
        r"|(?:行驶|進行)?方向",
    ),
    "axle_count": (
        rf"(?:wim)?(?:n|no|nr|nb|num|number|total)(?:of)?(?:{_AXLE}s?|axes)"
        rf"|{_AXLE}s?(?:count|cnt|num|number|no|n)|轴数|軸数|achszahl|anzahlachsen",
        rf"{_AXLE}s?|achsen|essieux",
    ),
    "gross_weight": (
        rf"(?:wim)?gv[wm]|(?:gross|total){_VEHICLE}{_LOAD}|gwtot|gesamtgewicht|总重量?|総重量|车重",
        rf"gross|gw|{_VEHICLE}(?:weight|mass)",
    ),
    "vehicle_class": (
        rf"(?:wim|fhwa|{_VEHICLE})(?:class|classification|cls){_NUMBER}|klasse|车型|車種",
        rf"{_VEHICLE}(?:type|category)",
    ),
    "length": (rf"(?:total|overall|{_VEHICLE})(?:length|lenth|len)|länge|车长|車長",),
    "overhang": (r"(?:front)?overhang",),
    "lateral": (r"lateral(?:offset)?",),
    "track": (r"(?:wheel)?track(?:width)?",),
    "axle_loads": (rf"{_AXLE}{_LOAD}s?|loads|weights",),
    "axle_spacings": (rf"{_AXLE}(?:spacing|distance)s?|spacings?",),
}
NUMBERED: dict[str, tuple[str, ...]] = {
    "axle_loads": (
        rf"(?:{_AXLE}{_LOAD}|{_LOAD}(?:of)?{_AXLE}|awt?|wimacwsw|轴重|軸重){_N}",
        rf"(?:{_AXLE}|第|轴|軸){_N}(?:{_LOAD}|轴重|軸重|重量?)",
        rf"(?:{_LOAD}|{_AXLE}|p){_N}",
    ),
    "left_wheels": _wheels("(?:l|left)"),
    "right_wheels": _wheels("(?:r|right)"),
    "axle_spacings": (
        rf"(?:(?:inter)?{_AXLE}{_GAP}|{_GAP}{_AXLE}s?|asp?|wimadsd|轴距|轴间距|軸距|軸間距離){_PAIR}",
        rf"{_AXLE}s?{_PAIR}{_GAP}",
        rf"{_GAP}{_PAIR}",
        r"w(?P<n>\d+)_\d+",
    ),
}
KINDS = {
    "time": "time",
    "speed": "speed",
    **dict.fromkeys(("axle_loads", "left_wheels", "right_wheels", "gross_weight"), "force"),
    **dict.fromkeys(("axle_spacings", "length", "overhang", "lateral", "track"), "length"),
}
DIALECTS = {
    r"wimacwsw\d+": {"force": "kN", "length": "m", "speed": "m/s"},
    r"awt\d+|gwtot": {"force": "kg", "length": "cm", "speed": "km/h"},
    r"lwheel\d+w|hsdatadt": {"force": "kg", "length": "mm", "speed": "km/h"},
}
"""The units of SiWIM, Swiss and Chinese exports, by names that only they use."""
