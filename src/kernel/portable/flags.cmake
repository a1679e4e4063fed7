set(portable_processors ".*")
