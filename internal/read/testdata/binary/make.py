"""Writes the files beside it with SciPy, pandas and R's package foreign: python3 make.py."""

import lzma
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import io, sparse

WEIGHTS = np.array([[0, 2, 0, 0], [0, 0, 0.5, 0], [3, 0, 4, 0], [0, 0, 0, 0]])
PATH = np.array([[0, 1, 0], [1, 0, 1], [0, 1, 0]], dtype=bool)
TEXT = "1 2\n2 3\n"


def write_matrices() -> None:
    for layout in ("csr", "csc", "coo", "dia"):
        sparse.save_npz(f"{layout}.npz", sparse.coo_matrix(WEIGHTS).asformat(layout))
    sparse.save_npz("bsr.npz", sparse.bsr_matrix(WEIGHTS, blocksize=(2, 2)), compressed=False)
    sparse.save_npz("repeats.npz", sparse.coo_matrix(([1, 1, 1], ([0, 0, 1], [1, 1, 0])), shape=(2, 2)))
    sparse.save_npz("two-mode.npz", sparse.csr_matrix(PATH[:2]))
    rows = sparse.csr_matrix(PATH)
    np.savez("collection.npz", adj_data=rows.data, adj_indices=rows.indices, adj_indptr=rows.indptr,
             adj_shape=rows.shape, features=np.ones((3, 5)), names=np.array([None, "b"], dtype=object))
    np.save("columns.npy", np.asfortranarray(WEIGHTS.astype(">f4")))
    np.save("edges.npy", np.array([[5, 7], [7, 9], [9, 11]]))
    io.savemat("sparse.mat", {"W": sparse.csc_matrix(WEIGHTS), "info": np.ones((4, 7))}, do_compression=True)
    io.savemat("dense.mat", {"W": WEIGHTS, "n": 4, "title": "four", "z": WEIGHTS * 1j})
    io.savemat("structure.mat", {"Problem": {"name": "path", "A": sparse.csc_matrix(PATH)}})
    io.savemat("waves.mat", {"first": PATH.astype(np.int8), "second": -WEIGHTS})


def write_stata() -> None:
    ties = pd.DataFrame({
        "source": pd.Categorical(["Bo", "Cy", "Zoé"]),
        "target": pd.Categorical(["Ann", "Bo", "Bo"]),
        "weight": np.array([0.1, np.nan, 3], dtype="f4"),
    })
    ties.to_stata("114.dta", version=114, write_index=False, byteorder=">")
    for version in (117, 118, 119):
        ties.astype({"target": str}).to_stata(f"{version}.dta", version=version, write_index=False, convert_strl=["target"])
    dated = ties.assign(weight=pd.Timestamp("2024-03-01"))
    dated.to_stata("dates.dta", write_index=False, convert_dates={"weight": "td"})
    scale = ties.assign(weight=[0, 1, 2])
    scale.to_stata("scale.dta", write_index=False, value_labels={"weight": {0: "None", 1: "Some", 2: "Much"}})
    survey = pd.DataFrame({"id": [1, 2, 3], "friend1": [2, 3, 1], "district": [1, 2, 1], "innate": [1, 0, -1]})
    survey.to_stata("survey.dta", write_index=False, value_labels={
        "friend1": {1: "Ann", 2: "Bo", 3: "Cy"},
        "district": {1: "North", 2: "East"},
        "innate": {-1: "Against", 0: "Unsure", 1: "For"},
    })
    labelled = pd.DataFrame({
        "id": ["a", "b", "c"], "status": [0, 1, 0], "coded": [1, 2, 3], "likert": [1, 3, 5], "fee": [10, 99, 20],
    })
    labelled.to_stata("labelled.dta", write_index=False, value_labels={
        "status": {0: "eligible", 1: "ineligible"},
        "coded": {1: "agree", 2: "disagree", 3: "neutral"},
        "likert": {1: "against", 5: "for"},
        "fee": {99: "refused"},
    })
    names = {1: "Ann", 2: "Bo", 3: "Cy"}
    unlabelled = pd.DataFrame({"source": [1, 2, 1], "target": [2, 3, 4]})
    unlabelled.to_stata("unlabelled.dta", write_index=False, value_labels={"source": names, "target": names})
    frame = 'data.frame(from=factor(c("b", "c")), to=c("a", "b"), weight=c(2L, NA))'
    for release, version in ((108, 6), (110, 7)):
        subprocess.run(["Rscript", "-e", f'foreign::write.dta({frame}, "{release}.dta", {version})'], check=True)


def write_archives() -> None:
    Path("path.xz").write_bytes(lzma.compress(TEXT.encode()))
    for name, method in (("bzip2", zipfile.ZIP_BZIP2), ("lzma", zipfile.ZIP_LZMA)):
        with zipfile.ZipFile(f"{name}.zip", "w", method) as archive:
            archive.writestr("path.txt", TEXT)
    packed = subprocess.run(["zstd", "--long=31"], input=TEXT.encode(), capture_output=True, check=True)
    Path("long.zst").write_bytes(packed.stdout)


write_matrices()
write_stata()
write_archives()
