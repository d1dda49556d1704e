"""What the commands share: flags and files go in; programs, messages and exit statuses come out."""
