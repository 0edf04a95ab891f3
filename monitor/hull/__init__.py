"""The hull as her drawings give it: frames, strakes, panels and sections."""
