"""One boosting fit with LightGBM or XGBoost, timed from binning to the test AUC: boost.py LIBRARY EXPERIMENT DATA"""
import json
import sys
import time

import numpy
import pandas
from sklearn.metrics import roc_auc_score

library, experiment, data = sys.argv[1:]
params = json.load(open(experiment))["models"][0]["params"]
frame = pandas.read_csv(data, dtype="float32")
is_test = frame.pop("test").to_numpy() == 1
labels = frame.pop("label").to_numpy()
train, test = (numpy.ascontiguousarray(frame[rows]) for rows in (~is_test, is_test))
del frame
shared = {"max_depth": params["maxDepth"], "learning_rate": params["stepSize"], "max_bin": params["maxBins"]}
shared |= {"reg_lambda": params["regParam"], "min_child_weight": params["minChildWeight"]}

if library == "lightgbm":
    import lightgbm

    start = time.perf_counter()
    own = {"objective": "binary", "num_leaves": 2 ** params["maxDepth"], "min_data_in_leaf": 1, "verbose": -1}
    scores = lightgbm.train(shared | own, lightgbm.Dataset(train, labels[~is_test]), params["maxIter"]).predict(test)
else:
    import xgboost

    start = time.perf_counter()
    binned = xgboost.QuantileDMatrix(train, labels[~is_test], max_bin=params["maxBins"])
    own = {"objective": "binary:logistic", "tree_method": "hist"}
    scores = xgboost.train(shared | own, binned, params["maxIter"]).inplace_predict(test)

metric = roc_auc_score(labels[is_test], scores)
print(json.dumps({"seconds": time.perf_counter() - start, "metric": metric}))
