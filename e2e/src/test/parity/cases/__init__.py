"""The cases, by subject. They reach the job as a zip, through pyFiles."""
