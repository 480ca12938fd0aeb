"""What must hold for a valuation to be made, and when its reader must be warned."""
