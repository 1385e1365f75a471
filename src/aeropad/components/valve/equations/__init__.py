"""A pad fed through a differential diaphragm valve, after Albano (2023)."""
