from aeropad.pipeline.cli.main import main

main()
