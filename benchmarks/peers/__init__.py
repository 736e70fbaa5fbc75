"""One generated case in several tools.

Each `with_<tool>` module has `build(tables)` and `hand_over(model)`, which returns the loaded `highspy.Highs`. It
imports nothing of gridbio, so it runs in the tool's own environment. `with_gridbio` builds from the case itself.
"""
