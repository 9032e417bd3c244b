[include_str!("objects.py"), include_str!("handlers.py"), include_str!("tasks.py"), include_str!("library.py")]
