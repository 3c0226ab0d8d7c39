"""pandas and LightGBM, from a CSV file to a CSV of classes: predict.py MODEL DATA. With an EXPERIMENT too, it makes MODEL."""
import json
import sys

import lightgbm
import pandas

model, data, *experiment = sys.argv[1:]
frame = pandas.read_csv(data)
if experiment:
    params = json.load(open(experiment[0]))["models"][0]["params"]
    own = {"objective": "binary", "max_depth": params["maxDepth"], "num_leaves": 2 ** params["maxDepth"]}
    own |= {"learning_rate": params["stepSize"], "max_bin": params["maxBins"], "min_data_in_leaf": 1, "verbose": -1}
    rows = lightgbm.Dataset(frame.drop(columns=["label", "test"]), frame["label"])
    lightgbm.train(own, rows, params["maxIter"]).save_model(model)
else:
    booster = lightgbm.Booster(model_file=model)
    classes = (booster.predict(frame[booster.feature_name()]) > 0.5).astype(int)
    pandas.DataFrame({"prediction": classes}).to_csv(sys.stdout, index=False)
