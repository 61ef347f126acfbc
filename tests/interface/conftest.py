collect_ignore = ["typed_script.py"]
