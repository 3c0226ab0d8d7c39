# The exported script's fixed parts. Each starts at a "# %%" line, and a script gets only those whose names it uses.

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
    value = F.coalesce(F.when(is_plain, cell.cast("double")), F.translate(signed, decimal, ".").cast("double"))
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
def moment(cell, day_first=None, missing=()):
    """Puts the year first, and then reads the date and time."""
    date = F.regexp_replace(text(cell, missing), r"^(\d\d?[-/. ]\w+[-/. ])(69|[7-9]\d)\b", "$119$2")
    for pattern, order in [
        (r"^(\d\d?[-/. ]\w+[-/. ])(\d\d)\b", "$120$2"),
        (r"^(\d\d?)[-/.](\d\d?)[-/.](\d{4}),?", {True: "$3-$2-$1", False: "$3-$1-$2", None: "$0"}[day_first]),
        (r"^(\d\d?)[-/ ](\p{L}{3})\p{L}*[-/ ](\d{4}),?", "$3-$2-$1"),
        (r"^(\p{L}{3})\p{L}*\.? (\d\d?),? (\d{4}),?", "$3-$1-$2"),
        (r"^(\d{4})[/.](\d\d?)[/.]", "$1-$2-"),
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


# %% read
def read(path, names):
    ending = re.search(r"\.(parquet|csv|tsv)(\.\w+)?/?$", path)
    if (args.format or (ending[1] if ending else FORMAT)) == "parquet":
        rows = spark.read.parquet(path)
    else:
        rows = spark.read.csv(path, **CSV)
        rows = rows.toDF(*headings(rows.columns))
        rows = rows.filter(F.trim(F.concat_ws("", *map(col, rows.columns))) != "")
    absent = [name for name in names if name not in rows.columns]
    if absent:
        sys.exit(f"{path} lacks the columns {absent}.")
    return rows, [parsers()[name](col(name)).alias(name) for name in names]


# %% derive
def derive(rows, name, expression):
    rows = rows.withColumn(name, F.expr(expression))
    return rows.withColumn(name, finite(col(name))) if dict(rows.dtypes)[name] == "double" else rows


# %% drop_missing
def drop_missing(rows, names):
    return rows.filter(reduce(lambda kept, name: kept & col(name).isNotNull(), names, F.lit(True)))


# %% amount
def amount(name):
    return col(name).cast("double")


# %% seconds
def seconds(name):
    return col(name).cast("timestamp").cast("double")


# %% level
def level(name):
    return col(name).cast("string")


# %% class_index
def class_index(name, values):
    index = F.array_position(F.lit(values), col(name)) - 1
    unknown = F.concat(F.lit("The export's data lacked the class "), col(name).cast("string"), F.lit(": export again."))
    checked = F.when(index >= 0, index).otherwise(F.raise_error(unknown)).cast("double")
    return checked.alias("label", metadata={"ml_attr": {"type": "nominal", "num_vals": len(values)}})


# %% grid
def grid(values):
    return [dict(zip(values, cell)) for cell in product(*values.values())]


# %% IndexerWithoutRarest
class IndexerWithoutRarest(StringIndexer):
    """The rarest level counts as unseen, which one-hot encoding makes all zeros. It takes one column."""

    def _fit(self, rows):
        kept = [list(labels[:-1] or labels) for labels in super()._fit(rows).labelsArray]
        return StringIndexerModel.from_arrays_of_labels(kept, self.getInputCols(), self.getOutputCols(), "keep")


# %% cut_at_random
def cut_at_random(rows, start, end, seed):
    """The other rows, and those from one share of them to another."""
    placed = rows.withColumn("place", F.rand(seed))
    inside = (F.col("place") >= start) & (F.col("place") < end)
    return placed.filter(~inside).drop("place"), placed.filter(inside).drop("place")


# %% cut_by_group
def cut_by_group(rows, start, end, seed):
    """The other groups' rows, and those from one share of the shuffled groups to another."""
    groups = rows.select("group").distinct()
    rank = F.row_number().over(Window.orderBy(F.xxhash64("group", F.lit(seed))))
    held = groups.withColumn("place", (rank - 0.5) / groups.count()).filter((F.col("place") >= start) & (F.col("place") < end))
    return rows.join(held, "group", "left_anti"), rows.join(held, "group", "left_semi")


# %% cut_by_time
def cut_by_time(rows, start, end, _seed):
    """The rows before a share of the times, and those from there to another share."""
    first, last = rows.approxQuantile("time", [float(start), float(end)], 1e-4)
    time = F.col("time")
    return rows.filter(time < first), rows.filter((time >= first) & (time < (last if end < 1 else float("inf"))))


# %% numbered_folds
def numbered_folds(rows):
    """Spark wants the folds numbered from 0."""
    folds = rows.select(F.col("fold").alias("value")).dropna().distinct()
    folds = folds.withColumn("number", F.row_number().over(Window.orderBy("value")) - 1)
    joined = rows.join(F.broadcast(folds), F.col("fold") == F.col("value"), "left")
    return joined.withColumn("fold", F.col("number")).drop("value", "number")


# %% balanced
def balanced(rows):
    """Each class gets the same total weight, and the total stays as it was."""
    totals = rows.groupBy("label").agg(F.sum("weight").alias("total"))
    share = totals.agg(F.avg("total")).first()[0]
    return rows.join(F.broadcast(totals), "label").withColumn("weight", F.col("weight") * share / F.col("total")).drop("total")


# %% measure_numbers
def measure_numbers(rows, metric):
    return RegressionEvaluator(metricName=metric).evaluate(rows)


# %% measure_classes
def measure_classes(rows, metric):
    if not metric.startswith("areaUnder"):
        name = {"precision": "precisionByLabel", "recall": "recallByLabel", "f1Positive": "fMeasureByLabel"}.get(metric, metric)
        return MulticlassClassificationEvaluator(metricName=name, metricLabel=1.0).evaluate(rows)
    # Exact, from probabilities. With several classes: each against the rest, averaged.
    counts = rows.agg(*[F.count_if(F.col("label") == index) for index in range(len(CLASSES))]).first()
    areas = [
        BinaryClassificationEvaluator(metricName=metric, numBins=0).evaluate(rows.select(
            (F.col("label") == index).cast("double").alias("label"),
            vector_to_array("probability")[index].alias("rawPrediction"),
        ))
        for index in ([1] if len(CLASSES) == 2 else range(len(CLASSES)))
        if 0 < counts[index] < sum(counts)
    ]
    return fmean(areas) if areas else None


# %% Scorer
class Scorer(Evaluator):
    """Keeps every score. Cells are fitted one at a time, so they come in order, fold by fold."""

    def __init__(self):
        super().__init__()
        self.scores = []

    def _evaluate(self, rows):
        self.scores.append(measure(rows, METRIC))
        return self.scores[-1] or 0.0

    def isLargerBetter(self):
        return LARGER_IS_BETTER

    def of_cell(self, index, cell_count):
        folds = self.scores[index::cell_count]
        defined = [score for score in folds if score is not None]
        return {"mean": fmean(defined) if defined else None, "folds": folds}


# %% search_cells
def search_cells(cells, train):
    pipeline, scorer = Pipeline(stages=[]), Scorer()
    choices = [{pipeline.stages: stages} for _, stages in cells]
    searched = validator(train, estimator=pipeline, estimatorParamMaps=choices, evaluator=scorer).fit(train)
    means = list(searched.avgMetrics if hasattr(searched, "avgMetrics") else searched.validationMetrics)
    best = means.index(max(means) if LARGER_IS_BETTER else min(means))
    tried = [{"params": params, **scorer.of_cell(index, len(cells))} for index, (params, _) in enumerate(cells)]
    return searched.bestModel, {"validation": scorer.of_cell(best, len(cells)), "grid": tried, "best": cells[best][0]}


# %% fit_once
def fit_once(cells, train):
    [(params, stages)] = cells
    return Pipeline(stages=stages).fit(train), {"grid": [], "best": params}


# %% coefficients
def coefficients(model):
    """In the columns' own units."""
    slots, origin, spread = {name: [(TITLES.get(name, name), None)] for name in features()}, [], []
    for stage in model.stages[:-1]:
        inputs = [slots[name] for name in (stage.getInputCols() if stage.hasParam("inputCols") else [stage.getInputCol()])]
        if isinstance(stage, StringIndexerModel):
            inputs = [[(slot[0][0], label) for label in labels] for slot, labels in zip(inputs, stage.labelsArray)]
        elif isinstance(stage, VectorAssembler):
            inputs = [sum(inputs, [])]
        elif isinstance(stage, Interaction):
            inputs = [[tuple(":".join(filter(None, part)) for part in zip(*mix)) for mix in product(*inputs)]]
        elif isinstance(stage, StandardScalerModel):
            origin, spread = stage.mean.toArray(), stage.std.toArray()
        elif isinstance(stage, MinMaxScalerModel):
            origin, spread = stage.originalMin.toArray(), (stage.originalMax - stage.originalMin).toArray()
        slots.update(zip(stage.getOutputCols() if stage.hasParam("outputCols") else [stage.getOutputCol()], inputs))
    learner, found = model.stages[-1], []
    is_logistic = hasattr(learner, "coefficientMatrix")
    weights = learner.coefficientMatrix.toArray().tolist() if is_logistic else [learner.coefficients.toArray().tolist()]
    intercepts = learner.interceptVector.toArray().tolist() if is_logistic else [learner.intercept]
    for index, row in enumerate(weights):
        for place, ((column, label), value) in enumerate(zip(slots["features"], row)):
            if place < len(spread) and spread[place] > 0:
                value /= spread[place]
                intercepts[index] -= value * origin[place]
            about = {"column": column, "level": label, "class": CLASSES[index] if len(weights) > 1 else None}
            found.append({**{key: word for key, word in about.items() if word}, "value": value})
    return {"coefficients": found, "intercept": intercepts if len(weights) > 1 else intercepts[0]}


# %% fit_and_test
def fit_and_test(cells, train, test):
    model, report = fit(cells, train)
    if not test.isEmpty():
        predicted = model.transform(test).drop("features").cache()
        report["test"] = {metric: measure(predicted, metric) for metric in TEST_METRICS}
        predicted.unpersist()
    return model, report


# %% train_models
def train_models(path):
    raw, typed = read(path, parsers())
    parsed = raw.select(*typed).cache()
    prepared = prepare(parsed)
    rows = learning_rows(prepared).cache()
    # A gzipped file is one partition, however large.
    if rows.count() > 50_000 and rows.rdd.getNumPartitions() < spark.sparkContext.defaultParallelism:
        rows = rows.repartition(spark.sparkContext.defaultParallelism).cache()
    train, test = (part.cache() for part in split(rows))
    counts = {"read": parsed.count(), "prepared": prepared.count(), "train": train.count(), "test": test.count()}
    parsed.unpersist()
    if counts["train"] == 0:
        sys.exit(f"No rows are left to train on: {counts}.")

    fitted, reports = {}, []
    for name, kind, cells in models(train):
        print(f"Training {name!r}.", file=sys.stderr)
        started = time.perf_counter()
        fitted[name], report = fit_and_test(cells, train, test)
        report["seconds"] = time.perf_counter() - started
        reports.append({"name": name, "kind": kind, "status": "done", "backend": "cpu", **report, **details(kind, fitted[name])})
    _, baseline = fit_and_test([({}, baseline_stages())], train, test)

    choose = max if LARGER_IS_BETTER else min
    winner = choose(reports, key=lambda report: report.get("validation", {}).get("mean") or 0)["name"]
    return fitted[winner], {
        "version": 1, "target": TARGET, "task": TASK, "classes": CLASSES, "metric": METRIC, "winner": winner,
        "rows": counts, "notices": [{"code": code, "message": message} for code, message in DIFFERENCES],
        "baseline": {key: baseline[key] for key in ("validation", "test") if key in baseline}, "models": reports,
    }


# %% score
def score(model, path, out):
    """Every row, with its cells as the file spelt them. No row is filtered out, and the target is not needed."""
    raw, typed = read(path, INPUTS)
    rows = raw.select(F.struct(*map(col, raw.columns)).alias(SOURCE), *typed)
    rows = derive_features(rows).select(col(SOURCE).alias("source"), *[value.alias(name) for name, value in features().items()])
    added = predictions()
    kept = [F.col("source")[name].alias(name + "_input" * (name.lower() in map(str.lower, added))) for name in raw.columns]
    scored = model.transform(rows).select(*kept, *[value.alias(name) for name, value in added.items()])
    if out.rstrip("/").endswith(".csv"):
        scored.write.csv(out, header=True, escape='"', ignoreLeadingWhiteSpace=False, ignoreTrailingWhiteSpace=False)
    else:
        scored.write.parquet(out)


# %% main
def main():
    model, report = (PipelineModel.load(args.load), None) if args.load else train_models(args.data)
    try:
        if args.save:
            model.save(args.save)
        if args.score:
            score(model, args.score, args.out)
    finally:
        spark.stop()
        if report:
            # JSON has no NaN or infinity.
            print(json.dumps(json.loads(json.dumps(report), parse_constant=lambda _: None)))
