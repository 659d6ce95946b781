"""The RiMEA tests, with which the field checks an evacuation simulator."""
