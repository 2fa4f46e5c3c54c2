"""Runs the snippets of a page of the manual, in their order."""

import re
from pathlib import Path

import meshio

from pyclathrin.measure import cages
from pyclathrin.models import patchy, subunit, triangulated
from support.command import shell

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
PAGES = {
    page.relative_to(ROOT).as_posix(): page for page in [*ROOT.glob("*.md"), *DOCS.rglob("*.md")]
}

# Runs are cut short, and what would build, install or take a cluster is only planned or left out.
PLANNED = f"make --dry-run -C '{ROOT}'"
OFTEN = "--set thermo_every=10 --set dump_every=20"
SHORTER = {
    "README.md": {
        "make ": f"{PLANNED} ",
        "source .venv/bin/activate": "",
        "eps_tt=8": "eps_tt=8 --set steps=200 --set dump_every=100",
        "render my-cage": "render my-cage --pixels 32",
    },
    "docs/tutorials/first-cage.md": {
        "steps=20000": "steps=4000",
        "--pixels 500": "--pixels 32",
        "1 2 3 4 5 6 7 8": "1",
        "steps=1200": "steps=20 --set dump_every=20 --set thermo_every=5 --set pairing=1",
    },
    "docs/tutorials/coated-pit.md": {
        "steps=8000 --set dump_every=250": "steps=40 --set dump_every=20 --set thermo_every=20",
        "--pixels 600": "--pixels 32",
    },
    "docs/tutorials/own-protein.md": {
        "steps=1500000": f"steps=20 {OFTEN}",
        "pixels=300": "pixels=32",
        "--pixels 600": "--pixels 32",
    },
    "docs/clusters.md": {
        "pip install '.[cluster]'": "",
        "--scale paper --profile slurm": "--scale test --dry-run",
        "--profile slurm --ranks 4": "--ranks 4 --dry-run",
    },
    "docs/free-energies.md": {
        "steps=60000": f"steps=500 {OFTEN}",
        "2.8 0.15 3.85": "3.7 0.15 3.85",
        "--swap-every 250": "--swap-every 20",
        "steps=20000": f"steps=100 {OFTEN}",
        "[4.5, 5.0, 5.5]": "[4.5, 5.5]",
    },
    "docs/proteins.md": {
        **{f"steps={n}\n": f"steps=20 {OFTEN}\n" for n in (100000, 200000, 300000, 3000000)},
        "run(2000)": "run(20)",
    },
    "docs/gpu.md": {
        "pyclathrin new rupture": "export PYCLATHRIN_EMULATED_THREADS=1; pyclathrin new rupture",
        "for seed": "export PYCLATHRIN_EMULATED_THREADS=1; for seed",
        "n=9600 --set rods=768": "n=300 --set rods=6",
        "steps=100000": "steps=20",
        "steps=101000": "steps=30",
        "$seed --set device=gpu": "$seed --set device=gpu --set steps=10",
        "--scale overnight": "--scale test --dry-run",
    },
    "docs/performance.md": {"make ": f"{PLANNED} "},
    "docs/pipeline.md": {
        "snakemake ": f"snakemake --dry-run --snakefile '{ROOT}/Snakefile' ",
        "scale=demo": "scale=test",
        "--scale demo": "--scale demo --dry-run",
    },
    "docs/replica-exchange.md": {
        "steps=100000": f"steps=120 --set n=600 --set length=12 --set rods=4 {OFTEN}",
        "--tune-steps 20000": "--tune-steps 80 --swap-every 20",
    },
    "docs/run-folders.md": {"steps=2000": f"steps=20 {OFTEN}"},
    "docs/sweeps.md": {
        "steps: 20000": "steps: 100, thermo_every: 10, dump_every: 50",
        "to: 8": "to: 4",
        "repeats: 3\nmeasure": "repeats: 1\nmeasure",
    },
    "docs/tethers.md": {
        "k_r=1": f"k_r=1 --set start=prepared {OFTEN}",
        "steps=400000": "steps=200",
        "start=70": "start=1",
        "140_000": "20",
    },
    "docs/pictures.md": {
        "steps=20000": f"steps=20 {OFTEN}",
        "-o cut.png": "-o cut.png --pixels 32",
        "scale_bar=20": "scale_bar=20, pixels=32",
    },
    "docs/units.md": {
        "steps=5000": f"steps=40 --set nodes=700 {OFTEN}",
        "sweep scan.yaml": "sweep scan.yaml -- --dry-run",
    },
    "docs/models/assembly.md": {
        "seed=2": "seed=2 --set steps=20 --set dump_every=20",
        "icosahedron sixty.json": "icosahedron sixty.json --set steps=20 --set cooling=10",
    },
    "docs/models/budding.md": {
        "steps=1000000": "steps=40 --set relax_steps=20 --set thermo_every=20 --set dump_every=20",
        "--near 4": "--near 4 --pixels 32",
    },
    "docs/models/segmented.md": {"sim.run(5000)": "sim.run(20)", "steps=120000": "steps=20"},
    "docs/models/subunit.md": {
        "neighbours=0,1,2": "neighbours=0,1,2 --set budget=2e5 --set off_budget=2e5",
        "render taper": "render taper --pixels 32",
        "grow(60": "grow(1",
    },
}


def snippets(page):
    return re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def write_readers_files(name):
    """Write the files that a page takes its reader to have."""
    if name == "docs/meshes.md":
        vesicle = triangulated.vesicle(162)
        meshio.Mesh(vesicle.positions, {"triangle": vesicle.triangles.astype("i4")}).write(
            "vesicle.ply"
        )
        vesicle.write("my-run")
        shell("pyclathrin run my-run --set steps=100")
    if name == "docs/tomograms.md":
        picks = 10 * cages.synthetic_picks(["barrel"], seed=1)[["x_nm", "y_nm", "z_nm"]]
        header = "".join(f"_rlnCenteredCoordinate{axis}Angst\n" for axis in "XYZ")
        rows = picks.to_csv(sep=" ", header=False, index=False)
        Path("particles.star").write_text(f"data_particles\nloop_\n{header}{rows}")
        (picks / 6.8).set_axis(list("xyz"), axis=1).to_csv("picks.csv", index=False)
        patchy.cage("barrel").write("my-run")
        shell("pyclathrin run my-run --set steps=100")
    if name == "docs/models/segmented.md":
        Path("points.csv").write_text(
            "concentration (nM),coverage\n5,0.2\n20,0.5\n80,0.8\n300,0.93\n"
        )
    if name == "docs/own-models.md":
        Path("dumbbells.py").write_text(snippets(PAGES[name])[0][1])
    if name == "docs/clusters.md":
        Path("scan.yaml").write_text("example: triskelion\ngrid: {eps_tt: [5]}\n")


def run_page(name, names):
    """Run a page in the present folder, with `names` as its globals. Return the shell's output."""
    blocks, printed = snippets(PAGES[name]), ""
    for long, short in SHORTER.get(name, {}).items():
        assert any(long in code for _, code in blocks), f"{name} no longer has {long!r}"
        blocks = [(language, code.replace(long, short)) for language, code in blocks]
    write_readers_files(name)
    for language, code in blocks:
        if language == "python":
            exec(code, names)
        elif language == "yaml" and "zones:" in code:
            Path("own.yaml").write_text(code)
            subunit.system(subunit.from_yaml("own.yaml"))
        elif language == "yaml" and "beads:" in code:
            Path("unit.yaml").write_text(code)
        elif language == "yaml":
            Path("scan.yaml").write_text(code)
            if code.startswith("paper:"):
                printed += shell("pyclathrin sweep scan.yaml --dry-run")
        else:
            assert language == "sh"
            printed += shell(code)
    return printed
