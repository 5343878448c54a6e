"""The companion studies: Comsa et al. (2019), and Mayor and Gerstner (2005)."""
