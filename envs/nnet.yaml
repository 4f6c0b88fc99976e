# The libraries that jobs use under `--software-deployment-method conda`. The code of nnet itself
# comes from the installation that started the run.
channels:
  - conda-forge
  - bioconda
dependencies:
  - python >=3.11,<3.14
  - dendropy >=5.0.8,<6
  - fonttools >=4.40
  - matplotlib-base >=3.9
  - numba >=0.61
  - numpy >=2.0
  - openpyxl >=3.1
  - pillow >=10
  - pyyaml >=6.0
  - reportlab >=4.2
  - scipy >=1.13
  - threadpoolctl >=3.5
