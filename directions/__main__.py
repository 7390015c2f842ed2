from directions.cli import main

raise SystemExit(main())
