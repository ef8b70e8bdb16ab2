"""`python -m spanlife` is the `spanlife` command."""

from spanlife.cli import main

if __name__ == "__main__":
    main()
