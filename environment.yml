# Everything that scripts/quickstart and scripts/test need, without root:
#
#   conda env create -f environment.yml && conda activate blinksweep
#
# Two packages are not listed, as some mirrors lack them. CMake downloads a pinned Random123. For the
# command `fit`, add the optimiser before you build: conda install -c conda-forge pagmo-devel eigen
name: blinksweep
channels:
  - conda-forge
  - nodefaults
dependencies:
  # The program
  - c-compiler
  - cxx-compiler
  - cmake>=3.20
  - make
  - openmpi
  - hdf5=*=mpi_*
  - libboost-devel
  - libboost-mpi
  - yaml-cpp>=0.7
  - nlohmann_json>=3.9
  - fmt>=8
  - libhwy>=1.0
  - muparser>=2.3
  - libiconv
  - zlib
  # plot
  - python>=3.9
  - matplotlib-base>=3.5
  - numpy
  - h5py
  - jinja2
  # import blinksweep
  - pandas
  - xarray
  - h5netcdf
  - pip
  - setuptools>=61
  - wheel
  # The tests. Brian2 would hold the compiler back, so its test is skipped.
  - gtest
  - gmock
  - rapidcheck
  - pytest
  - pytest-xdist
  - nbclient
  - ipykernel
  - scipy
  - pyyaml
  - jsonschema
