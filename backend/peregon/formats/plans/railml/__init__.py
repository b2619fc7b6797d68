"""What the readers of railML 2 and railML 3 share."""
