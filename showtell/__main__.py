"""`python -m showtell`."""

from showtell.agent.cli.main import main

raise SystemExit(main())
