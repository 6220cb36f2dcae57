// Rules that a message breaks by itself, or against its request or its dialog.
