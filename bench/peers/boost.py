"""One boosting fit with LightGBM or XGBoost, timed from binning to the test score: boost.py LIBRARY EXPERIMENT DATA"""
import json
import sys
import time

import numpy
import pandas
from sklearn.metrics import log_loss, roc_auc_score

library, experiment, data = sys.argv[1:]
params = json.load(open(experiment))["models"][0]["params"]
frame = pandas.read_csv(data)
is_test = frame.pop("test").to_numpy() == 1
classes, labels = numpy.unique(frame.pop("label"), return_inverse=True)
is_binary = len(classes) == 2
train, test = (numpy.ascontiguousarray(frame[rows], dtype="float32") for rows in (~is_test, is_test))
del frame
shared = {"max_depth": params["maxDepth"], "learning_rate": params["stepSize"], "max_bin": params["maxBins"]}
shared |= {"reg_lambda": params["regParam"], "min_child_weight": params["minChildWeight"]}
shared |= {} if is_binary else {"num_class": len(classes)}

if library == "lightgbm":
    import lightgbm

    start = time.perf_counter()
    own = {"objective": "binary" if is_binary else "multiclass", "verbose": -1}
    own |= {"num_leaves": 2 ** params["maxDepth"], "min_data_in_leaf": 1}
    scores = lightgbm.train(shared | own, lightgbm.Dataset(train, labels[~is_test]), params["maxIter"]).predict(test)
else:
    import xgboost

    start = time.perf_counter()
    binned = xgboost.QuantileDMatrix(train, labels[~is_test], max_bin=params["maxBins"])
    own = {"objective": "binary:logistic" if is_binary else "multi:softprob", "tree_method": "hist"}
    scores = xgboost.train(shared | own, binned, params["maxIter"]).inplace_predict(test)

truth = labels[is_test]
metric = roc_auc_score(truth, scores) if is_binary else log_loss(truth, scores, labels=range(len(classes)))
print(json.dumps({"seconds": time.perf_counter() - start, "metric": metric}))
