rule extensions:
    input:
        outputs_of("extensions"),
