"""The public Python interface. `nnet_core/__init__.py` lists its names."""
