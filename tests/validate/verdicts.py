"""Checks against published numbers. Each prints its verdict, and keeps it for the exit status."""
verdicts = []


def check(subject, value, low, high):
    verdicts.append(value is not None and low <= value <= high)
    print(f"{'ok  ' if verdicts[-1] else 'MISS'} {subject}: {value} in [{low:.4g}, {high:.4g}]",
          flush=True)
