"""Prints the best time of an epoch in PyTorch on one core. Arguments: rows, runs, then the layers' widths."""

import sys
import time

import torch

rows, runs, *widths = map(int, sys.argv[1:])
torch.set_num_threads(1)
torch.set_flush_denormal(True)
torch.manual_seed(1)

layers = []
for inputs, outputs in zip(widths[:-2], widths[1:-1]):
    layers += [torch.nn.Linear(inputs, outputs), torch.nn.ReLU(), torch.nn.Dropout(0.4)]
network = torch.nn.Sequential(*layers, torch.nn.Linear(widths[-2], widths[-1]))
optimizer = torch.optim.RMSprop(network.parameters(), lr=0.001, alpha=0.9, eps=1e-7)

classes = widths[-1] > 1
x = torch.randn(rows, widths[0])
y = torch.randint(widths[-1], (rows,)) if classes else torch.randn(rows, 1)
loss = torch.nn.CrossEntropyLoss() if classes else torch.nn.MSELoss()


def epoch_seconds():
    started = time.perf_counter()
    for batch in torch.randperm(rows).split(32):
        optimizer.zero_grad(set_to_none=True)
        loss(network(x[batch]), y[batch]).backward()
        optimizer.step()
    return time.perf_counter() - started


print(min(epoch_seconds() for _ in range(runs)))
