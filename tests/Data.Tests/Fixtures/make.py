"""Writes the binary fixtures with NumPy, SciPy, h5py and openpyxl, so that no code of ours has a hand in them.

Every matrix is 5 x 3 with 10 * row + column in each cell, counting from 1, unless its name says otherwise.
"""
import datetime

import h5py
import numpy as np
import openpyxl
import scipy.io
import scipy.sparse

X = 10.0 * np.arange(1, 6)[:, None] + np.arange(1, 4)

for name, code in dict(f8="<f8", f4="<f4", f2="<f2", big_f8=">f8", big_i2=">i2", i8="<i8", u4="<u4", u1="u1").items():
    np.save(f"{name}.npy", X.astype(code))
np.save("fortran.npy", np.asfortranarray(X))
np.save("pickle.npy", X.astype(object))
np.save("complex.npy", X.astype(complex))
np.savez("archive.npz", X=X)
with open("version2.npy", "wb") as file:
    np.lib.format.write_array(file, X, version=(2, 0))

others = dict(title="run 7", axis=X[0], z=X * 1j, sparse=scipy.sparse.csc_matrix(X))
scipy.io.savemat("plain.mat", dict(**others, X=X))
scipy.io.savemat("compressed.mat", dict(**others, X=X.astype("i2")), do_compression=True)
scipy.io.savemat("struct.mat", dict(Y=-X, run=dict(title="7", tool=dict(X=X.astype("f4")))), do_compression=True)
scipy.io.savemat("version4.mat", dict(X=X), format="4")
deep = dict(X=X)
for _ in range(20):
    deep = dict(s=deep)
scipy.io.savemat("deep.mat", deep, do_compression=True)

with h5py.File("hdf.mat", "w", userblock_size=512) as file:
    run = file.create_group("run")
    run.attrs["MATLAB_class"] = np.bytes_("struct")
    for name, kind, cells in [("X", "double", X), ("counts", "int16", -X.astype("i2")), ("title", "char", X)]:
        dataset = run.create_dataset(name, data=cells.T, chunks=(2, 2), compression="gzip")
        dataset.attrs["MATLAB_class"] = np.bytes_(kind)
with open("hdf.mat", "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")

book = openpyxl.Workbook()
book.active.title = "About"
book.active.append(["Only words here"])
sheet = book.create_sheet("Run")
sheet.append(["Etch run 7"])
sheet.append([])
sheet.append([None, "When", "Wafer", "flow", "gas\npressure", "power"])
for i, row in enumerate(X):
    sheet.append([None, datetime.datetime(2024, 1, 1, i), f"W{i}", row[0], str(row[1]), row[2]])
book.save("report.xlsx")
sheet = book.create_sheet("Gaps")
for row in [["a", "b"], [1.125, "#DIV/0!"], [3, 4]]:
    sheet.append(row)
book.save("sheets.xlsx")
