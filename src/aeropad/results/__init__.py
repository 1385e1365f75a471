"""Result files, users' tables, reports and exported code."""
