"""What speaks to thermo or CoolProp."""
