"""Files that nnet keeps for itself, their format versions, and which results it made."""
