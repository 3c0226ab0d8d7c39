"""An Adult experiment's grid with scikit-learn's GridSearchCV on two jobs: grid_search.py EXPERIMENT DATA"""
import json
import sys
import time
import warnings

import pandas
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV, PredefinedSplit
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

warnings.simplefilter("ignore")
experiment = json.load(open(sys.argv[1]))
[model] = experiment["models"]
grid = model["grid"]
frame = pandas.read_csv(sys.argv[2], na_values="?").dropna()
folds = PredefinedSplit(frame["fnlwgt"] % 5)
labels = (frame[experiment["target"]] == ">50K").to_numpy()

start = time.perf_counter()
# Level numbers are faster for a forest than one-hot columns.
columns = frame[experiment["features"]].apply(lambda column: column if column.dtype.kind in "if" else pandas.factorize(column)[0])
if model["kind"] == "forest":
    learner, cells = RandomForestClassifier(random_state=1), {"n_estimators": grid["numTrees"], "max_depth": grid["maxDepth"]}
else:
    # saga is the one solver with the elastic net. C is for the sum of the losses, and regParam for their mean.
    learner = make_pipeline(StandardScaler(), LogisticRegression(solver="saga", random_state=1))
    strengths = [1 / (strength * 0.8 * len(frame)) for strength in grid["regParam"]]
    cells = {"logisticregression__C": strengths, "logisticregression__l1_ratio": grid["elasticNetParam"]}
search = GridSearchCV(learner, cells, scoring="roc_auc", cv=folds, n_jobs=2).fit(columns.to_numpy(float), labels)
print(json.dumps({"seconds": time.perf_counter() - start, "metric": search.best_score_}))
