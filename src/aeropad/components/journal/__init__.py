"""Journal bearings: self-acting, fed through holes or a porous sleeve, or on foils."""
