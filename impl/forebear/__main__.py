"""`python -m forebear` is the command `forebear`."""

from forebear._cli.main import main

if __name__ == "__main__":
    main()
