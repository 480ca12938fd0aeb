"""Why a file cannot be opened, in English and French. A library's own error is quoted in its English."""
