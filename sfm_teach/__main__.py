from sfm_teach.cli import main

raise SystemExit(main())
