"""The commands of every page that test_docs.py leaves out, a new page among them."""
import manual

SlowPages = manual.tests_of(name for name in manual.pages() if name not in manual.QUICK)
