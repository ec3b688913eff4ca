"""python -m nx_negsssp: the runner."""

from ._switch.runner import main

if __name__ == "__main__":
    main()
