from aeropad.cli.main import main

main()
