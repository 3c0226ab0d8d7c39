"""A walkthrough on Spark local[2] at its default tolerances, timed after its start-up: spark.py EXPERIMENT DATA"""
import json
import sys
import time

from pyspark.ml import Pipeline, classification, regression
from pyspark.ml.evaluation import BinaryClassificationEvaluator, RegressionEvaluator
from pyspark.ml.feature import OneHotEncoder, StringIndexer, VectorAssembler
from pyspark.ml.tuning import CrossValidator, ParamGridBuilder
from pyspark.sql import SparkSession, functions

CLASSIFIERS = {
    "linear": classification.LogisticRegression,
    "tree": classification.DecisionTreeClassifier,
    "forest": classification.RandomForestClassifier,
    "boosting": classification.GBTClassifier,
}
REGRESSORS = {
    "linear": regression.LinearRegression,
    "tree": regression.DecisionTreeRegressor,
    "forest": regression.RandomForestRegressor,
    "boosting": regression.GBTRegressor,
}

settings = {
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.driver.host": "127.0.0.1",
    "spark.driver.memory": "6g",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.sql.ansi.enabled": "false",
    "spark.sql.shuffle.partitions": "2",
}
spark = SparkSession.builder.master("local[2]").config(map=settings).getOrCreate()
spark.sparkContext.setLogLevel("ERROR")
# The first job loads much of Spark, which counts as start-up.
spark.range(1000).selectExpr("sum(id)").collect()
experiment = json.load(open(sys.argv[1]))
is_binary = experiment["metric"] == "areaUnderROC"


def prepared():
    frame = spark.read.csv(sys.argv[2], header=True, inferSchema=True, nullValue="?")
    for step in experiment["prepare"]:
        if step["step"] == "filter":
            frame = frame.filter(step["where"])
        elif step["step"] == "derive":
            frame = frame.withColumn(step["column"], functions.expr(step["expression"]))
        else:
            frame = frame.dropna(subset=step.get("columns"))
    return frame.withColumn("isTest", functions.expr(experiment["split"].get("testWhere", "false")))


def encoded(frame):
    """Encodes once for all folds, which spares Spark the work that Tabfit does in each."""
    types, target = dict(frame.dtypes), experiment["target"]
    texts = [name for name in experiment["features"] if types[name] == "string"]
    numbers = [name for name in experiment["features"] if name not in texts]
    indexed, hot = [f"{name}Index" for name in texts], [f"{name}Hot" for name in texts]
    stages = [StringIndexer(inputCols=texts, outputCols=indexed), OneHotEncoder(inputCols=indexed, outputCols=hot, dropLast=False)] if texts else []
    stages += [VectorAssembler(inputCols=numbers + hot, outputCol="linear"), VectorAssembler(inputCols=numbers + indexed, outputCol="trees")]
    if types[target] == "string":
        stages.append(StringIndexer(inputCol=target, outputCol="label"))
    else:
        frame = frame.withColumn("label", frame[target].cast("double"))
    fold = frame[experiment["validation"]["foldColumn"]].cast("int").alias("fold")
    return Pipeline(stages=stages).fit(frame).transform(frame).select("linear", "trees", "label", "isTest", fold)


start = time.perf_counter()
# A gzipped file is one partition, which would leave a core idle.
rows = encoded(prepared().repartition(2).cache()).cache()
train, test = rows.filter("NOT isTest").cache(), rows.filter("isTest")
fold_count = train.select("fold").distinct().count()
evaluator = BinaryClassificationEvaluator(rawPredictionCol="probability") if is_binary else RegressionEvaluator(metricName=experiment["metric"])

for model in experiment["models"]:
    params = {name: value for name, value in model.get("params", {}).items() if name != "update"}
    learner = (CLASSIFIERS if is_binary else REGRESSORS)[model["kind"]](featuresCol="linear" if model["kind"] == "linear" else "trees", **params)
    grid = ParamGridBuilder()
    for name, values in model.get("grid", {}).items():
        grid.addGrid(learner.getParam(name), values)
    search = CrossValidator(estimator=learner, estimatorParamMaps=grid.build(), evaluator=evaluator, numFolds=fold_count, foldCol="fold", parallelism=2)
    fitted = search.fit(train)
    score = evaluator.evaluate(fitted.transform(test)) if "testWhere" in experiment["split"] else max(fitted.avgMetrics)
    if "grid" in model:
        metric = score

print(json.dumps({"seconds": time.perf_counter() - start, "metric": metric}))
