from peregon.cli.main import main

main()
