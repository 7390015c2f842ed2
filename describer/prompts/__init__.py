"""What a telephone caller is told and asked, apart from the directions themselves."""
