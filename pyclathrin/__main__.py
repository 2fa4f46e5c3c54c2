from pyclathrin.cli import main

main()
