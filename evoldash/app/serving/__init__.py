"""Many visitors on one server: threads, timers and the server's own set-up."""
