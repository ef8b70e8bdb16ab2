"""The kernel of standing queues."""
