"""``python -m wcc``."""

from wcc.cli import main

if __name__ == "__main__":
    main()
