"""What the columns of each program's table of picks mean. `pyclathrin.io.picks` reads them."""
