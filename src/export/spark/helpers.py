# The exported script's fixed parts. Each starts at a "# %%" line, and a script gets only those whose names it uses.
# A part or a line that is marked "if A B" needs the experiment to use one of those names; "unless" is the opposite.

# %% col
def col(name):
    return F.col("`" + name.replace("`", "``") + "`")


# %% once
def once(value, use):
    """Spark copies an expression to each place that uses it, until the code is too large to compile."""
    return F.transform(F.array(value), use)[0]


# %% finite
def finite(value, missing=()):
    return once(value, lambda x: F.when((F.abs(x) < float("inf")) & ~x.isin(list(missing)), x))


# %% text
def text(cell, missing=()):
    trimmed = F.btrim(cell.cast("string"), F.lit(" \t\r\n\u00a0"))
    return F.when(~trimmed.isin("", *missing), trimmed)


# %% number
def number(cell, decimal=".", missing=()):
    """Also with thousands separators, a currency or percent sign, or the brackets of a negative amount."""
    separator = "[%s '’\u00a0\u202f]" % ("," if decimal == "." else ".")
    bare = F.regexp_replace(text(cell), rf"(?<=\d){separator}(?=(\d\d,)*\d{{3}}(?!\d))|\h?[\p{{Sc}}%]\h?", "")
    signed = F.regexp_replace(bare, r"^\((.+)\)$|^(.+)-$|^−(.+)", "-$1$2$3")
    is_plain = F.lit(decimal == ".") | (F.typeof(cell) != "string")
    # By way of text, a 32-bit 1.1 stays 1.1.
    value = F.coalesce(F.when(is_plain, cell.cast("string").cast("double")), F.translate(signed, decimal, ".").cast("double"))
    return finite(value, missing)


# %% whole
def whole(cell, **options):
    advice = F.lit(" is in a column of whole numbers: set its type to number, and export again.")
    checked = lambda x: F.when(x % 1 != 0, F.raise_error(F.concat(x.cast("string"), advice))).otherwise(x)
    return once(number(cell, **options), checked).cast("bigint")


# %% boolean
def boolean(cell, missing=()):
    return text(cell, missing).cast("boolean")


# %% moment
def moment(cell, day_first=None, year_first=False, earliest_year=1969, utc=False, missing=()):
    """Puts the year first, and then reads the date and time."""
    date, century = text(cell, missing), earliest_year // 100
    early = "|".join(f"{year:02}" for year in range(earliest_year % 100, 100))
    before_year = r"^()" if year_first else r"^(\d\d?[-/. ]\w+[-/. ]|\p{L}{3,}[-/'](?=\d\d$)|\p{L}{3,} \d\d?, )"
    for pattern, order in [
        (r"(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? |(?<=\d)(st|nd|rd|th)\b| \(.*\)$", ""),
        (r"(:\d\d(?:[.,]\d+)?(?: ?[AP]M)?+) ?[A-Z]{0,4} ?(?:[+-][\d:]+)?$", "$0" if utc else "$1"),
        (r"^(\d\d?)(\p{L}{3})(\d+):?", "$1-$2-$3 "),
        (rf"{before_year}({early})\b", f"$1{century}$2"),
        (rf"{before_year}(\d\d)\b", f"$1{century + 1}$2"),
        (r"^(\d\d?)[-/.](\d\d?)[-/.](\d{4}),?", {True: "$3-$2-$1", False: "$3-$1-$2", None: "$0"}[day_first]),
        (r"^(\d\d?)[-/ ](\p{L}{3})\p{L}*[-/ ](\d{4}),?", "$3-$2-$1"),
        (r"^(\p{L}{3})\p{L}*\.? (\d\d?),? (\d{4}),?", "$3-$1-$2"),
        (r"^(\d{4})[/.](\d\d?)[/.]", "$1-$2-"),
        (r"^(\d\d?|Q\d|\p{L}+)[-/. ']?(\d{4})$", "$2-$1"),
        *[(rf"^(\d{{4}})[-/ ]?[QT]{quarter + 1}$", f"$1-{3 * quarter + 1}") for quarter in range(4)],
        (r"^(\d{4})[-/ M](?:(\d\d?)|(\p{L}{3})\p{L}*)$", "$1-$2$3-1"),
        (" $", ""),
    ]:
        date = F.regexp_replace(date, pattern, order)
    patterns = ["y-M-d h:mm[:ss][ ]a", "y-MMM-d[ H:mm[:ss]]", "y-MMM-d h:mm[:ss][ ]a"]
    # Parquet's nanoseconds come as plain numbers.
    return once(date, lambda x: F.coalesce(
        F.when(x.rlike(r"^-?\d{15,}$"), F.timestamp_micros(F.left(x, F.length(x) - 3).cast("bigint"))),
        F.when(x.rlike(r"^\d{4}-\d+-"), x.cast("timestamp")), *[F.try_to_timestamp(x, F.lit(each)) for each in patterns]
    ))


# %% numbered_moment
def numbered_moment(cell, **options):
    """Also the digits 20240325, or a spreadsheet's count of days."""
    days = F.translate(text(cell, options.get("missing", ())), ",", ".").cast("double")
    digits = F.try_to_timestamp(days.cast("bigint").cast("string"), F.lit("yyyyMMdd"))
    counted = F.timestamp_seconds(F.round((days - 25569) * 86400))
    return F.when(days.between(1, 3e6), counted).when(days.between(1e7, 1e8), digits).otherwise(moment(cell, **options))


# %% has_line_breaks
def has_line_breaks(path):
    """A line that ends inside a cell has an odd number of quotes. Only a file with none can be shared between tasks."""
    quotes = F.octet_length("value") - F.octet_length(F.replace("value", F.lit('"'), F.lit("")))
    return not spark.read.text(path).filter(quotes % 2 == 1).isEmpty()


# %% read
def read(path, names, table=None):
    """`table` says how a table that is joined is read."""
    usual, options_of, parsers_of = table or (FORMAT, csv_options, parsers)
    ending = re.search(r"\.(?:nd)?(parquet|csv|tsv|json)l?(\.\w+)?/?$", path)
    kind = (not table and args.format) or (ending[1] if ending else usual)
    if kind == "parquet":
        rows = spark.read.parquet(path)
    elif kind == "json":
        is_array = spark.read.text(path).first().value.lstrip("\ufeff ").startswith("[")
        rows = spark.read.json(path, multiLine=is_array, primitivesAsString=True, mode="FAILFAST")
        while nested := [field for field in rows.schema if field.dataType.typeName() == "struct"]:
            inner = {f"{each.name}.{key}": col(each.name)[key] for each in nested for key in each.dataType.names}
            rows = rows.withColumns(inner).drop(*[col(each.name) for each in nested])
        rows = rows.withColumns({name: F.to_json(col(name)) for name, held in rows.dtypes if held != "string"})
    else:
        options = options_of(path)
        rows = spark.read.csv(path, **options)
        if len(rows.inputFiles()) > 1:  # Refuse a file with another header.  # unless HEADINGS
            rows = spark.read.csv(path, enforceSchema=False, **options)  # unless HEADINGS
        rows = rows.toDF(*[name.strip("\ufeff").strip() for name in rows.columns])  # unless HEADINGS
        rows = rows if table else rows.toDF(*HEADINGS[: len(rows.columns)], *rows.columns[len(HEADINGS) :])  # if HEADINGS
        rows = rows.filter(F.trim(F.concat_ws("", *map(col, rows.columns))) != "")
    absent = [name for name in names if name not in rows.columns]
    if absent:
        sys.exit(f"{path} lacks the columns {absent}.")
    return rows, [parsers_of()[name](col(name)).alias(name) for name in names]


# %% derive
def derive(rows, name, expression):
    rows = rows.withColumn(name, F.expr(expression))
    return rows.withColumn(name, finite(col(name))) if dict(rows.dtypes)[name] in ("double", "float") else rows


# %% drop_missing
def drop_missing(rows, names):
    return rows.filter(~F.array_contains(F.array(*[col(name).isNull() for name in names]), True))


# %% related
def related(name, *table):
    paths = dict(given.split("=", 1) for given in args.table if "=" in given)
    if name not in paths:
        sys.exit(f"The table {name!r} was not given. Give it as --table {name}=PATH.")
    raw, typed = read(paths[name], table[-1](), table)
    return raw.select(*typed)


# %% summaries
def summaries(rows, columns, order, now=None, over=lambda aggregate: aggregate):
    """Of each key's rows. Recency is from `now`, or else from the column's latest value. Dates give days."""
    def summary(kind, of):
        if of is None:
            return over(F.count(order))
        is_date = dict(rows.dtypes)[of] in ("timestamp", "date")
        value = (col(of).cast("timestamp") if is_date else col(of)).cast("double")
        unit = 86400 if is_date else 1
        if kind == "recency":
            end = F.lit(rows.agg(F.max(value)).first()[0]) if now is None else now
            return (end - over(F.max(value))) / unit
        if kind == "span":
            return (over(F.max(value)) - over(F.min(value))) / unit
        if kind in ("value", "last"):
            return over(F.max_by(col(of), order))
        if kind == "commonest":
            return over(F.mode(col(of), deterministic=True))
        if kind == "distinct":
            return F.when(over(F.count(order)) > 0, F.size(over(F.collect_set(col(of)))))
        aggregate = {"count": F.count, "sum": F.sum, "mean": F.avg, "min": F.min, "max": F.max}[kind]
        return over(aggregate(value if kind in ("sum", "mean") else col(of)))

    return [summary(kind, of).alias(name) for name, kind, of in columns]


# %% join
def join(rows, other, on, other_on, columns, time=None, other_time=None, by_day=False, exact_keys=False):
    """Adds summaries of the other table's rows; with a `time`, of only the earlier ones. The rows keep their order."""
    def key(table, name, is_text):
        if is_text and not exact_keys:
            folded = F.lower(F.trim(F.regexp_replace(col(name).cast("string"), r"\s+", " ")))
            return F.regexp_replace(folded, r"^0*(\d+)(\.0+)?$", "$1")
        return col(name).cast("string") if is_text else instant(table, name, by_day)

    def instant(table, name, by_day=False):
        if dict(table.dtypes)[name] not in ("timestamp", "date"):
            return col(name)
        return (F.date_trunc("day", col(name)) if by_day else col(name).cast("timestamp")).cast("double")

    KEY, NOW, ORDER, PLACE = (f"{SOURCE} {word}" for word in ("key", "now", "order", "place"))
    texts = ["string" in (dict(rows.dtypes)[a], dict(other.dtypes)[b]) for a, b in zip(on, other_on)]
    keys = [f"{KEY} {at}" for at in range(len(on))]
    rows = rows.withColumns({name: key(rows, own, text) for name, own, text in zip(keys, on, texts)})
    other = other.withColumns({name: key(other, own, text) for name, own, text in zip(keys, other_on, texts)})
    then = instant(other, other_time).cast("double") if other_time else F.lit(0.0)
    other = other.withColumn(ORDER, F.struct(then.alias("time"), F.monotonically_increasing_id().alias("row")))
    if time:
        # Each moment that is asked about takes its place among its key's rows, ahead of those of the same time.
        rows = rows.withColumns({NOW: instant(rows, time).cast("double"), KEY: instant(rows, time, by_day)})
        asked = rows.select(*keys, NOW, KEY).dropna().distinct()
        both = other.filter(then.isNotNull()).unionByName(asked, allowMissingColumns=True)
        window = Window.partitionBy(*keys).orderBy(F.coalesce(col(KEY), col(ORDER)["time"]), col(ORDER))
        window = window.rowsBetween(Window.unboundedPreceding, 0)
        made = summaries(both, columns, col(ORDER), col(NOW), lambda aggregate: aggregate.over(window))
        keys.append(NOW)
        found = both.select(*keys, *made).filter(col(NOW).isNotNull())
    else:
        found = other.groupBy(*keys).agg(*summaries(other, columns, col(ORDER)))
    rows = rows.withColumn(PLACE, F.monotonically_increasing_id()).join(found, keys, "left").orderBy(PLACE)
    counts = {name: F.coalesce(col(name), F.lit(0)) for name, kind, _ in columns if kind == "count"}
    return rows.withColumns(counts).drop(*keys, KEY, PLACE)


# %% group
def group(rows, by, columns):
    """One row for each group, in the order of their first rows. In scoring, its key stands for the file's cells."""
    PLACE = f"{SOURCE} place"
    made = summaries(rows, columns, col(PLACE))
    if SOURCE in rows.columns:
        is_scored = dict(rows.dtypes)[SOURCE].startswith("struct")
        made.append((F.struct(*map(col, by)) if is_scored else F.min(SOURCE)).alias(SOURCE))
    rows = rows.withColumn(PLACE, F.monotonically_increasing_id()).groupBy(*map(col, by))
    return rows.agg(F.min(PLACE).alias(PLACE), *made).orderBy(PLACE).drop(PLACE)


# %% amount
def amount(name):
    return col(name).cast("double")


# %% seconds
def seconds(name):
    return col(name).cast("timestamp").cast("double")


# %% level
def level(name):
    return col(name).cast("string")  # unless OneHotEncoder
    # One-hot encoding refuses a level of empty text.  # if OneHotEncoder
    return F.regexp_replace(col(name).cast("string"), r"\A\z", " ")  # if OneHotEncoder


# %% standardised
def standardised(value, centre, scale, low=None, high=None, knee=None):
    kept = value if low is None else F.least(F.greatest(value, F.lit(float(low))), F.lit(float(high)))
    tamed = kept if knee is None else F.signum(kept) * F.log1p(F.abs(kept) / float(knee))
    return F.when(value.isNull(), 0.0).otherwise((tamed - float(centre)) / float(scale))


# %% one_hot
def one_hot(value, levels, weight):
    return [F.when(value == each, float(weight)).otherwise(0.0) for each in levels]


# %% words
def words(name):
    """In a script without spaces, each character is a word."""
    unspaced = r"\p{IsHan}\p{IsHiragana}\p{IsKatakana}\p{IsThai}\p{IsLao}\p{IsKhmer}\p{IsMyanmar}"
    word = rf"[{unspaced}]\p{{M}}*|[\p{{L}}\p{{M}}\p{{N}}'&&[^{unspaced}]]+|[!?%\p{{Sc}}\p{{So}}]"
    return F.regexp_extract_all(F.lower(F.coalesce(col(name).cast("string"), F.lit(""))), F.lit(word), 0)


# %% ngrams
def ngrams(name):
    """Words, pairs of words, and every four characters within a word."""

    def pieces(word):
        return F.regexp_extract_all(F.concat(F.lit("_"), word, F.lit("_")), F.lit("(?=(.{4}))"), 1)

    def terms(each):
        pairs = F.zip_with(each, F.slice(each, 2, F.size(each)), lambda a, b: F.concat(a, F.lit(" "), b))
        marked = F.transform(F.flatten(F.transform(each, pieces)), lambda piece: F.concat(F.lit("#"), piece))
        return F.concat(each, F.array_compact(pairs), marked)

    return once(words(name), terms)


# %% plain
def plain(name):
    """Spark ML cannot take every name."""
    return "_".join(re.findall("[A-Za-z0-9]+", name))


# %% named
def named(names, suffix=""):
    return [plain(name) + (suffix and "__" + suffix) for name in names]


# %% class_index
def class_index(cell, values):
    index = F.array_position(F.lit(values), cell) - 1
    unknown = F.concat(F.lit("The export's data lacked the class "), cell.cast("string"), F.lit(": export again."))
    checked = F.when(index >= 0, index).otherwise(F.raise_error(unknown)).cast("double")
    return checked.alias("label", metadata={"ml_attr": {"type": "nominal", "num_vals": len(values)}})


# %% grid
def grid(values):
    return [dict(zip(values, cell)) for cell in product(*values.values())]


# %% lenient
def lenient(stage):
    """Spark cannot fit on a column without values, so it is fitted as a constant."""

    class Lenient(stage):
        def _fit(self, rows):
            counts = rows.agg(*map(F.count, self.getInputCols())).first()
            empty = [name for name, count in zip(self.getInputCols(), counts) if count == 0]
            return super()._fit(rows.fillna(0, empty).fillna("(none)", empty))

    return Lenient


# %% IndexerWithoutRarest
class IndexerWithoutRarest(StringIndexer):
    """The rarest level counts as unseen, which one-hot encoding makes all zeros. It takes one column."""

    def _fit(self, rows):
        kept = [list(labels[:-1]) or ["(none)"] for labels in super()._fit(rows).labelsArray]
        return StringIndexerModel.from_arrays_of_labels(kept, self.getInputCols(), self.getOutputCols(), "keep")


# %% cut_at_random
def cut_at_random(rows, start, end, seed):
    """The other rows, and those from one share of them to another."""
    placed = rows.withColumn("place", F.rand(seed))
    inside = (F.col("place") >= start) & (F.col("place") < end)
    return placed.filter(~inside).drop("place"), placed.filter(inside).drop("place")


# %% group_of
def group_of(cell):
    """A row with no group is one of its own."""
    return F.xxhash64(cell, F.when(cell.isNull(), F.monotonically_increasing_id()))


# %% cut_by_group
def cut_by_group(rows, start, end, seed, held=()):
    """The other groups' rows, and those from one share of the shuffled groups to another."""
    among = lambda members: F.coalesce(F.col("member").isin(members), F.lit(False))  # if GROUPS
    is_listed = among(sum(GROUPS, []))  # if GROUPS
    place = F.xxhash64("group", F.lit(seed)).cast("double")
    groups = rows.filter(~is_listed).select(place.alias("place")).distinct()  # if GROUPS
    groups = rows.select(place.alias("place")).distinct()  # unless GROUPS
    half = 0.5 / max(groups.count(), 1)
    first, last = groups.approxQuantile("place", [min(share + half, 1.0) for share in (start, end)], 1e-4) or (0, 0)
    inside = (place >= first) & (place < (last if end < 1 else float("inf")))
    inside = F.when(is_listed, among(held)).otherwise(inside)  # if GROUPS
    return rows.filter(~inside), rows.filter(inside)


# %% cut_by_time
def cut_by_time(rows, start, end):
    """The rows before a share of the times, and those from there to another share. Rows of one time stay together."""
    count, time = rows.count(), F.col("time")
    shares = [(int(share * count + 0.5) + 0.5) / max(count, 1) for share in (start, end)]
    times = rows.approxQuantile("time", [min(share, 1.0) for share in shares], 1e-6) or (0, 0)
    first, last = (each if share < 1 else float("inf") for each, share in zip(times, shares))
    return rows.filter(time < first), rows.filter((time >= first) & ((time < last) | (time == first)))


# %% month_of
def month_of(name):
    months = "jan feb mar apr may jun jul aug sep oct nov dec".split()
    return F.nullif(F.array_position(F.lit(months), F.lower(F.substring(col(name), 1, 3))), F.lit(0))


# %% numbered_folds
def numbered_folds(rows):
    """Spark wants the folds numbered from 0."""
    folds = rows.select(F.col("fold").alias("value")).dropna().distinct()
    folds = folds.withColumn("number", F.row_number().over(Window.orderBy("value")) - 1)
    joined = rows.join(F.broadcast(folds), F.col("fold") == F.col("value"), "left")
    number = F.coalesce("number", F.raise_error("Every training row needs a fold."))
    return joined.withColumn("fold", number).drop("value", "number")


# %% balanced
def balanced(rows):
    """Each class gets the same total weight, and the total stays as it was."""
    totals = rows.groupBy("label").agg(F.sum("weight").alias("total"))
    share = totals.agg(F.avg("total")).first()[0]
    return rows.join(F.broadcast(totals), "label").withColumn("weight", F.col("weight") * share / F.col("total")).drop("total")


# %% average
def average(rows, value):
    """Of an expression, by the rows' weights."""
    weight = F.col("weight") if "weight" in rows.columns else F.lit(1.0)
    return rows.agg(F.sum(weight * F.expr(value)) / F.sum(weight)).first()[0]


# %% quantile_of
def quantile_of(rows, value, level):
    return rows.select(F.expr(value).alias("value")).approxQuantile("value", [level], 1e-4)[0]


# %% predicting
def predicting(value):
    value = f"({value}) * row__exposure"  # if EXPOSURE
    return SQLTransformer(statement=f"SELECT *, {value} AS prediction FROM __THIS__")


# %% LogLinear
class LogLinear(GeneralizedLinearRegression):
    """Spark starts a label of 0 at 0.1 and never shortens a step, so it is given labels whose mean is 0.1."""

    def _fit(self, rows):
        usual = average(rows, "fit__label") or 1.0
        power = {"poisson": 1, "gamma": 2}.get(self.getFamily()) or self.getVariancePower()
        # Spark's penalty is against the loss's curvature. The least one settles collinear levels.
        penalty = max(self.getRegParam() / usual ** (2 - power), 1e-9)
        rows = rows.withColumns({"fit__label": F.col("fit__label") * 0.1 / usual, "fit__offset": F.log(F.lit(0.1 / usual))})
        own = self.copy().setRegParam(penalty).setOffsetCol("fit__offset")
        model = GeneralizedLinearRegression._fit(own, rows)
        model.clear(model.offsetCol)
        return model


# %% non_negative
def non_negative(rows, value, keeps_total):
    """With `keeps_total`, scaled to take away the bias of this floor, or of a logarithm."""
    floored = f"greatest(0D, {value})"
    total = keeps_total and average(rows, floored)
    if not total:
        return floored
    scale = average(rows, f"exp(fit__label) - {LOG_SHIFT}D") / total  # if LOG_SHIFT
    scale = min(1.0, max(average(rows, "fit__label"), average(rows, value)) / total)  # unless LOG_SHIFT
    scale = scale if scale < 0.995 else 1.0  # unless LOG_SHIFT
    return f"{scale}D * {floored}"


# %% InUnits
class InUnits(Estimator):
    """From what the learner predicts to the target's units. `shift_to` moves that to a quantile of its errors."""

    def __init__(self, keeps_total=False, shift_to=None):
        super().__init__()
        self.keeps_total, self.shift_to = keeps_total, shift_to

    def _fit(self, rows):
        value = "fit__prediction"
        if self.shift_to:
            shift = quantile_of(rows, "fit__label - fit__prediction", self.shift_to)
            value = f"{value} + {shift}D"
        value = f"exp({value}) - {LOG_SHIFT}D"  # if LOG_SHIFT
        value = non_negative(rows, value, self.keeps_total)  # if NON_NEGATIVE
        return predicting(value)


# %% Constant
class Constant(Estimator):
    def _fit(self, rows):
        value = "label / row__exposure"  # if EXPOSURE
        value = "label"  # unless EXPOSURE
        constant = quantile_of(rows, value, QUANTILE)  # if QUANTILE
        constant = average(rows, value)  # unless QUANTILE
        return predicting(f"{constant}D")


# %% measure unless CLASSES
def measure(rows, metric):
    if metric in ("rmse", "mae", "r2", "mse"):
        return RegressionEvaluator(metricName=metric).evaluate(rows)
    label, prediction = F.col("label"), F.col("prediction")
    # A deviance is infinite where a prediction of 0 misses.
    above = F.greatest(prediction, F.lit(1e-9 * (rows.agg(F.avg(label)).first()[0] or 1)))
    losses = {
        "poissonDeviance": 2 * (F.when(label > 0, label * F.log(label / above)).otherwise(0) - label + above),
        "gammaDeviance": 2 * (label / above - F.log(label / above) - 1),
        "tweedieDeviance": 4 * (F.sqrt(label) - F.sqrt(above)) ** 2 / F.sqrt(above),
        "pinball": (label - prediction) * (QUANTILE - (label < prediction).cast("int")),  # if QUANTILE
        "rmsle": (F.log1p(label) - F.log1p(F.greatest(prediction, F.lit(0)))) ** 2,
        "mape": F.abs(label - prediction) / label,
    }
    loss, least = rows.agg(F.avg(losses[metric]), F.min(label)).first()
    if loss is None or metric != "pinball" and (least < 0 or least == 0 and metric in ("gammaDeviance", "mape")):
        return None
    return loss**0.5 if metric == "rmsle" else loss


# %% measure if CLASSES
def measure(rows, metric):
    if metric.startswith("areaUnder"):
        return mean([area(rows, index, metric) for index in ([1] if len(CLASSES) == 2 else range(len(CLASSES)))])
    of_positives = {"precision": "precisionByLabel", "recall": "recallByLabel", "f1Positive": "fMeasureByLabel"}
    if metric in of_positives and rows.filter("label = 1").isEmpty():
        return None
    return MulticlassClassificationEvaluator(metricName=of_positives.get(metric, metric), metricLabel=1.0).evaluate(rows)


# %% area
def area(rows, index, metric):
    """Of one class against the rest: exact, and from probabilities."""
    label, chance = (F.col("label") == index).cast("double"), vector_to_array("probability")[index]
    rows = rows.select(label.alias("label"), chance.alias("rawPrediction"))
    has_both = 0 < (rows.agg(F.avg("label")).first()[0] or 0) < 1
    return BinaryClassificationEvaluator(metricName=metric, numBins=0).evaluate(rows) if has_both else None


# %% mean
def mean(scores):
    defined = [score for score in scores if score is not None and isfinite(score)]
    return fmean(defined) if defined else None


# %% Scorer
class Scorer(Evaluator):
    """Keeps every score. Cells are fitted one at a time, so they come in order, fold by fold."""

    def __init__(self):
        super().__init__()
        self.scores = []

    def _evaluate(self, rows):
        self.scores.append(mean([measure(rows, METRIC)]))
        return self.scores[-1] or 0.0

    def isLargerBetter(self):
        return LARGER_IS_BETTER


# %% search
def search(cells, train):
    pipeline, scorer = Pipeline(stages=[]), Scorer()
    choices = [{pipeline.stages: stages} for _, stages in cells]
    searched = validator(train, estimator=pipeline, estimatorParamMaps=choices, evaluator=scorer).fit(train)
    means = list(searched.avgMetrics)  # unless TrainValidationSplit
    means = list(searched.validationMetrics)  # if TrainValidationSplit
    best = means.index(max(means) if LARGER_IS_BETTER else min(means))
    folds = [scorer.scores[index :: len(cells)] for index in range(len(cells))]
    scores = [{"mean": mean(each), "folds": each} for each in folds]
    tried = [{"params": params, **score} for (params, _), score in zip(cells, scores)]
    return searched.bestModel, {"validation": scores[best], "grid": tried, "best": cells[best][0]}


# %% coefficients
def coefficients(model):
    """In the columns' own units."""
    slots = {}
    slots.update({plain(name): [(name, None)] for name in NUMBERS})  # if NUMBERS
    slots.update({plain(name): [(name, None)] for name in CATEGORIES})  # if CATEGORIES
    slots.update({name: [(title, None)] for name, title in TITLES.items()})  # if TITLES
    *encoders, learner = model.stages  # if CLASSES
    *encoders, learner, _ = model.stages  # unless CLASSES
    for stage in encoders:
        if hasattr(stage, "vocabulary"):  # if CountVectorizer
            slots[stage.getInputCol() + "__tfidf"] = [(None, None)] * len(stage.vocabulary)  # if CountVectorizer
        if any(stage.hasParam(name) for name in ["vocabSize", "minDocFreq", "p"]):  # if CountVectorizer
            continue  # if CountVectorizer
        if not stage.hasParam("inputCols"):  # if StandardScaler MinMaxScaler
            scaler, slots["scaled"] = stage, slots["numbers"]  # if StandardScaler MinMaxScaler
            continue  # if StandardScaler MinMaxScaler
        inputs = [slots[name] for name in stage.getInputCols()]
        if isinstance(stage, StringIndexerModel):  # if StringIndexer IndexerWithoutRarest
            inputs = [[(slot[0][0], label) for label in labels] for slot, labels in zip(inputs, stage.labelsArray)]  # if StringIndexer IndexerWithoutRarest
        if isinstance(stage, Interaction):  # if Interaction
            inputs = [[tuple(":".join(filter(None, part)) for part in zip(*mix)) for mix in product(*inputs)]]  # if Interaction
        if isinstance(stage, VectorAssembler):
            inputs = [sum(inputs, [])]
        slots.update(zip(stage.getOutputCols() if stage.hasParam("outputCols") else [stage.getOutputCol()], inputs))
    weights, intercepts = learner.coefficientMatrix.toArray(), learner.interceptVector.toArray().copy()  # if CLASSES
    weights, intercepts = learner.coefficients.toArray()[None], [learner.intercept]  # unless CLASSES
    if "scaled" in slots:  # if StandardScaler MinMaxScaler
        weights, intercepts = unscaled(scaler, weights.copy(), intercepts)  # if StandardScaler MinMaxScaler
    found = [
        {"column": column, **({"level": label} if label else {}), **about, "value": value}
        for row, about in zip(weights, [{"class": name} for name in CLASSES] if len(weights) > 1 else [{}])  # if CLASSES
        for row, about in [(weights[0], {})]  # unless CLASSES
        for (column, label), value in zip(slots["features"], row)
        if column  # if CountVectorizer
    ]
    return {
        "coefficients": found, "intercept": list(intercepts) if len(weights) > 1 else intercepts[0],
        **({"coefficientScale": "log"} if learner.hasParam("link") else {}),  # if LogLinear
        "coefficientScale": "log",  # if LOG_SHIFT
    }


# %% unscaled
def unscaled(scaler, weights, intercepts):
    is_standard = hasattr(scaler, "std")
    origin = (scaler.mean if is_standard else scaler.originalMin).toArray()
    spread = scaler.std.toArray() if is_standard else scaler.originalMax.toArray() - origin
    weights[:, : len(spread)] /= spread + (spread == 0)
    return weights, intercepts - weights[:, : len(spread)] @ (origin * (spread > 0))


# %% fit_and_test
def fit_and_test(cells, train, test):
    model, report = search(cells, train)  # if validator
    model, report = Pipeline(stages=cells[0][1]).fit(train), {"grid": [], "best": cells[0][0]}  # unless validator
    if not test.isEmpty():
        predicted = model.transform(test).drop("features").cache()
        report["test"] = {metric: measure(predicted, metric) for metric in TEST_METRICS}
        predicted.unpersist()
    return model, report


# %% baseline unless CLASSES
def baseline(train, test):
    _, report = fit_and_test([({}, [Constant()])], train, test)
    return {key: report[key] for key in ("validation", "test") if key in report}


# %% baseline if CLASSES
def baseline(train, test):
    """A tree without a split predicts the classes' shares."""
    tree = DecisionTreeClassifier(maxDepth=0)
    zero = SQLTransformer(statement="SELECT *, 0D AS zero FROM __THIS__")
    stages = [zero, VectorAssembler(inputCols=["zero"], outputCol="features"), tree]
    if "weight" in train.columns:
        tree.setWeightCol("weight")
    _, report = fit_and_test([({}, stages)], train, test)
    return {key: report[key] for key in ("validation", "test") if key in report}


# %% load_rows
def load_rows(path):
    raw, typed = read(path, parsers())
    parsed = raw.select(*typed).cache()
    prepared = prepare(parsed)  # if prepare
    prepared = parsed  # unless prepare
    rows = learning_rows(prepared).cache()  # unless GROUPS
    rows = prepared.select(features()["features"].alias("features")).cache()  # if GROUPS
    # A gzipped file is one partition, however large.
    if rows.count() > 50_000 and rows.rdd.getNumPartitions() < spark.sparkContext.defaultParallelism:
        rows = rows.repartition(spark.sparkContext.defaultParallelism).cache()
    train, test = (part.cache() for part in split(rows))  # unless GROUPS
    train, test = rows, rows.limit(0)  # if GROUPS
    filled, kept = (each.agg(*[F.count(col(name)) for name in parsed.columns]).first() for each in (raw, parsed))
    lost = {name: before - after for name, before, after in zip(parsed.columns, filled, kept) if before > after}
    if lost:
        DIFFERENCES.append(("unreadable-cells", f"Cells that are not empty were read as missing: {lost}."))
    counts = {"read": parsed.count(), "prepared": prepared.count(), "train": train.count(), "test": test.count()}
    parsed.unpersist()
    if counts["train"] == 0:
        sys.exit(f"No rows are left to train on: {counts}.")
    return rows, train, test, counts


# %% refitted
def refitted(report, rows):
    """The model's best cell, fitted on the test rows too."""
    print(f"Fitting {report['name']!r} again on all rows.", file=sys.stderr)
    rows = weighted(rows)  # if weighted
    cells = next(cells for name, _, cells in models(rows) if name == report["name"])
    return Pipeline(stages=next(stages for params, stages in cells if params == report["best"])).fit(rows)


# %% train_models if GROUPS
def train_models(rows, train, test, counts):
    """The best of several starts, with its groups numbered from 1 by falling size."""
    fits = (KMeans(k=GROUPS, maxIter=100, seed=SEED + start).fit(train) for start in range(RESTARTS))
    best = min(fits, key=lambda model: model.summary.trainingCost)
    sizes = best.summary.clusterSizes
    order = sorted(range(len(sizes)), key=lambda index: -sizes[index])
    numbers = ", ".join(str(order.index(index) + 1) for index in range(len(sizes)))
    numbering = SQLTransformer(statement=f"SELECT *, array({numbers})[prediction] AS cluster FROM __THIS__")
    groups = [{"name": f"Group {place + 1}", "size": sizes[index]} for place, index in enumerate(order)]
    return PipelineModel([best, numbering]), {
        "version": 1, "task": "clusters", "features": FEATURES, "rows": {key: counts[key] for key in ("read", "prepared")},
        "notices": [{"code": code, "message": words} for code, words in DIFFERENCES],
        "clusters": {"count": len(groups), "inertia": best.summary.trainingCost, "groups": groups},
    }


# %% train_models unless GROUPS
def train_models(rows, train, test, counts):
    fitted, reports = {}, []
    for name, kind, cells in models(train):
        print(f"Training {name!r}.", file=sys.stderr)
        started = time.perf_counter()
        try:
            fitted[name], report = fit_and_test(cells, train, test)
            report.update(coefficients(fitted[name]) if kind == "linear" else {})  # if LinearRegression LogisticRegression LogLinear
        except Exception as error:
            traceback.print_exc()
            report = {"status": "failed", "error": str(error).strip().split("\n\t")[0], "grid": [], "best": {}}
        report["seconds"] = time.perf_counter() - started
        reports.append({"name": name, "kind": kind, "status": "done", "backend": "cpu", **report})
    done = [report for report in reports if report["status"] == "done"] or sys.exit("No model could be trained.")
    scored = [report for report in done if report["validation"]["mean"] is not None] or done[:1]  # if validator
    winner = (max if LARGER_IS_BETTER else min)(scored, key=lambda report: report["validation"]["mean"])  # if validator
    winner = done[0]  # unless validator
    model = refitted(winner, rows) if REFIT and (args.save or args.score) else fitted[winner["name"]]
    return model, {
        "version": 1, "target": TARGET, "task": TASK, "classes": CLASSES, "features": FEATURES, "metric": METRIC,  # if CLASSES
        "version": 1, "target": TARGET, "task": TASK, "classes": [], "features": FEATURES, "metric": METRIC,  # unless CLASSES
        "winner": winner["name"], "rows": counts, "split": SPLIT, "refit": REFIT,
        "notices": [{"code": code, "message": words} for code, words in DIFFERENCES],
        "baseline": baseline(train, test), "models": reports,
    }


# %% calibrated
def calibrated(chances, slope, intercept):
    """Platt scaling for two classes, and temperature scaling for more."""
    powers = [(chance + 1e-6) ** slope * F.exp(F.lit(intercept * index)) for index, chance in enumerate(chances)]
    return [power / sum(powers) for power in powers]


# %% score
def score(model, raw, typed):
    """Every row, with its cells as the file spelt them. No row is filtered out, and the target is not needed."""
    rows = raw.select(F.struct(*map(col, raw.columns)).alias(SOURCE), *typed)
    rows = derive_features(rows)  # if derive_features
    rows = rows.select(col(SOURCE).alias("source"), *[value.alias(name) for name, value in features().items()])
    added = {"prediction": F.col("prediction")}  # unless CLASSES GROUPS
    added = {"cluster": F.col("cluster")}  # if GROUPS
    chances = [vector_to_array("probability")[index] for index in range(len(CLASSES))]  # if CLASSES
    chances = calibrated(chances, **CALIBRATION)  # if CALIBRATION
    picked = F.col("prediction")  # if CLASSES
    picked = chances[1] > THRESHOLD  # if THRESHOLD
    added = {"prediction": F.lit(CLASSES)[picked.cast("int")]}  # if CLASSES
    added.update({f"probability_{name}": chance for name, chance in zip(CLASSES, chances)})  # if CLASSES
    names = rows.schema["source"].dataType.names
    kept = [F.col("source")[name].alias(name + "_input" * (name.lower() in map(str.lower, added))) for name in names]
    scored = model.transform(rows).select(*kept, *[value.alias(name) for name, value in added.items()])
    if args.out.rstrip("/").endswith(".csv"):
        scored.write.csv(args.out, header=True, escape='"', ignoreLeadingWhiteSpace=False, ignoreTrailingWhiteSpace=False)
    else:
        scored.write.parquet(args.out)


# %% arguments
def arguments():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", nargs="?", help="CSV, JSON or Parquet, at any path that Spark can read")
    parser.add_argument("--format", choices=["csv", "json", "parquet"], help="where a path's ending does not show it")
    parser.add_argument("--table", action="append", default=[], metavar="NAME=PATH", help="a table to join")  # if related
    parser.add_argument("--save", help="write the winner's PipelineModel here")
    parser.add_argument("--load", help="score with this saved model, and train nothing")
    parser.add_argument("--score", help="rows to predict")
    parser.add_argument("--out", help="a new folder for the predictions: Parquet, or CSV if it ends in .csv")
    args = parser.parse_args()
    if bool(args.data) == bool(args.load) or bool(args.score) != bool(args.out):
        parser.error("give DATA or --load, and --score together with --out")
    return args


# %% main
def main():
    # What would fail after hours of training fails now.
    for path in map(spark._jvm.org.apache.hadoop.fs.Path, filter(None, [args.save, args.out])):
        if path.getFileSystem(spark._jsc.hadoopConfiguration()).exists(path):
            sys.exit(f"{path} exists already, and nothing is overwritten.")
    unscored = args.score and read(args.score, INPUTS)
    model, report = (PipelineModel.load(args.load), None) if args.load else train_models(*load_rows(args.data))
    try:
        if args.save:
            model.save(args.save)
        if args.score:
            score(model, *unscored)
    finally:
        spark.stop()
        if report:
            # JSON has no NaN or infinity.
            print(json.dumps(json.loads(json.dumps(report), parse_constant=lambda _: None)))
