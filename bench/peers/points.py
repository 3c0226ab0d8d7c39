"""scikit-learn on a float32 matrix: points.py clusters MATRIX WIDTH COUNT RESTARTS, or points.py outliers MATRIX WIDTH LABELS"""
import json
import sys
import time

import numpy
from joblib import parallel_backend
from sklearn.cluster import KMeans
from sklearn.ensemble import IsolationForest
from sklearn.metrics import roc_auc_score

work, matrix, width, *rest = sys.argv[1:]
points = numpy.fromfile(matrix, "float32").reshape(-1, int(width))
start = time.perf_counter()
if work == "clusters":
    model = KMeans(int(rest[0]), n_init=int(rest[1]), random_state=1).fit(points)
    seconds = time.perf_counter() - start
    # Its own inertia is summed in float32.
    metric = numpy.square(points - model.cluster_centers_[model.labels_]).sum(dtype="float64") / len(points)
else:
    # Without this it scores on one thread.
    with parallel_backend("threading", n_jobs=-1):
        scores = -IsolationForest(n_jobs=-1, random_state=1).fit(points).score_samples(points)
    seconds = time.perf_counter() - start
    metric = roc_auc_score(numpy.fromfile(rest[0]), scores)
print(json.dumps({"seconds": seconds, "metric": metric}))
