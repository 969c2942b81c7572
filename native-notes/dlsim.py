"""The SciPy script that bin/bench times from file to file: dlsim.py MODEL.npz U.npy Y.npy STEP"""
import sys

import numpy
from scipy import signal

model = numpy.load(sys.argv[1])
step = float(sys.argv[4])
a, b, c = model["A"], model["B"].reshape(-1, 1), model["C"].reshape(1, -1)
a, b, *_ = signal.cont2discrete((a, b, c, numpy.zeros((1, 1))), step, method="bilinear")
numpy.save(sys.argv[3], signal.dlsim((a, b, c @ a, c @ b, step), numpy.load(sys.argv[2]))[1])
