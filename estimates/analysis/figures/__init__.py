"""Results as flat rows of quantity, area, sex, group and value; one module for each subject."""
