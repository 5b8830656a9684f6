"""Writes the numpy*, scipy* and h5py* files of this folder."""
import h5py
import numpy as np
from scipy import io, sparse

K = np.array([[1.5, 0], [-2, 0.03125], [0.25, 4]])
W = np.array([[6, 0], [-8, 1], [1, 16]])

kinds = {"dense": K, "fortran": np.asfortranarray(K), "big": K.astype(">f8"),
         "single": K.astype("<f4"), "big_single": np.asfortranarray(K.astype(">f4")),
         "half": K.astype("f2"), "int8": W.astype("i1"), "int16": W.astype(">i2"),
         "int32": W.astype("<i4"), "int64": W.astype("<i8"), "uint8": abs(W).astype("u1"),
         "uint64": abs(W).astype(">u8"), "logical": K > 0, "list": K[:, 0], "scalar": 7.0,
         "complex": K + 1j, "cube": np.ones((2, 2, 2)), "holes": [[1, np.nan], [np.inf, 2]],
         "empty": np.zeros((0, 2)), "text": "two words", "records": np.zeros(2, "f8,i4"),
         "objects": np.array([None, 1])}
np.savez_compressed("numpy_kinds.npz", **kinds)
np.savez("numpy_one.npz", note="one matrix beside a text and a scalar", n=3, K=K)
np.save("numpy_fortran.npy", np.asfortranarray(K.astype(">f4")))
with open("numpy_version_2.npy", "wb") as file:
    np.lib.format.write_array(file, K, version=(2, 0))
for layout in ("csr", "csc", "coo", "dia"):
    sparse.save_npz(f"scipy_{layout}.npz", sparse.coo_matrix(K).asformat(layout))
sparse.save_npz("scipy_bsr.npz", sparse.bsr_matrix(K, blocksize=(3, 2)), compressed=False)
sparse.save_npz("scipy_complex.npz", sparse.csr_matrix(K * 1j))
io.savemat("scipy_one.mat", {"K": K}, do_compression=True)
io.savemat("scipy_sparse_v4.mat", {"K": sparse.csc_matrix(K)}, format="4")

with h5py.File("h5py_v73.mat", "w", userblock_size=512) as file:
    file.create_dataset("K", data=K.T).attrs["MATLAB_class"] = np.bytes_("double")
with open("h5py_v73.mat", "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
