"""Small tools that know nothing of networks: arrays, errors, files, compiling and threads."""
