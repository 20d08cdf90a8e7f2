"""Thin-walled prismatic members, by the node-strip method. x runs along the member, y across, z up."""
