"""Tabfit's ensemble of networks in PyTorch, timed from scaling to the test AUC: network.py EXPERIMENT DATA

The members are one batched product. Where Tabfit has polynomials for the sine and for GELU, this calls PyTorch's fused kernels.
"""
import json
import math
import sys
import time

import pandas
import torch
from sklearn.metrics import roc_auc_score
from torch.nn import functional

WAVES, EMBEDDING = 8, 4

experiment, data = sys.argv[1:]
params = json.load(open(experiment))["models"][0]["params"]
members, batch_size, epochs = params["numNetworks"], params["batchSize"], params["maxIter"]
frame = pandas.read_csv(data, dtype="float32")
is_test = torch.tensor(frame.pop("test").to_numpy() == 1)
labels = torch.tensor(frame.pop("label").to_numpy())
torch.manual_seed(1)
# The first optimiser loads half of PyTorch.
torch.optim.AdamW([torch.zeros(1, requires_grad=True)], fused=True)

start = time.perf_counter()
is_embedded = frame.nunique() >= 6
embedded = int(is_embedded.sum())
table = torch.tensor(frame[is_embedded.sort_values(ascending=False).index].to_numpy())
table -= table[~is_test].median(0).values
table /= 1.48 * table[~is_test].abs().where(table[~is_test] != 0, math.nan).nanmedian(0).values
table = table.asinh()
train, train_labels = table[~is_test].contiguous(), labels[~is_test]


def scattered(deviation, *shape):
    return ((torch.rand(shape) - 0.5) * math.sqrt(12) * deviation).requires_grad_()


scales = torch.ones(members, table.shape[1], 1, requires_grad=True)
frequencies = scattered(0.6, members * embedded, WAVES, 1)
phases = scattered(math.pi / math.sqrt(3), members * embedded, WAVES, 1)
mixing = scattered(WAVES**-0.5, members * embedded, EMBEDDING, WAVES)
sizes = [embedded * EMBEDDING + table.shape[1], *[params["width"]] * params["numLayers"], 1]
weights = [scattered((0.3 if n == 1 else 1) / math.sqrt(m), members, n, m) for m, n in zip(sizes, sizes[1:])]
biases = [torch.zeros(members, n, 1, requires_grad=True) for n in sizes[1:]]


def scores_of(rows, dropout):
    """From members × rows × columns. The rows become the last axis, along which every operation is vectorised."""
    x = rows.transpose(1, 2).contiguous()
    waves = torch.addcmul(phases, frequencies, x[:, :embedded].reshape(members * embedded, 1, -1)).sin()
    x = torch.cat([torch.bmm(mixing, waves).view(members, embedded * EMBEDDING, -1), x * scales], 1)
    for weight, bias in zip(weights[:-1], biases):
        x = functional.dropout(functional.gelu(torch.baddbmm(bias, weight, x)), dropout)
    return torch.baddbmm(biases[-1], weights[-1], x)[:, 0]


groups = [{"params": weights}, {"params": [scales, frequencies, phases, mixing, *biases], "weight_decay": 0}]
optimiser = torch.optim.AdamW(groups, params["stepSize"], (0.9, 0.95), weight_decay=params["weightDecay"], fused=True)
steps = epochs * math.ceil(len(train) / batch_size)
schedule = torch.optim.lr_scheduler.LambdaLR(
    optimiser, lambda step: min(1, (step + 1) / (0.05 * steps)) * (1 + math.cos(math.pi * step / steps)) / 2
)
for _ in range(epochs):
    for batch in torch.stack([torch.randperm(len(train)) for _ in range(members)]).split(batch_size, 1):
        scores = scores_of(train[batch], params["dropout"])
        optimiser.zero_grad()
        (members * functional.binary_cross_entropy_with_logits(scores, train_labels[batch])).backward()
        optimiser.step()
        schedule.step()

with torch.no_grad():
    metric = roc_auc_score(labels[is_test], scores_of(table[is_test].expand(members, -1, -1), 0).mean(0))
print(json.dumps({"seconds": time.perf_counter() - start, "metric": metric}))
