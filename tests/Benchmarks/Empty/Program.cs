// The least that a .NET program can take, for the benchmark of start-up.
return 0;
