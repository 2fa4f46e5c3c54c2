rule giani2017:
    input:
        outputs_of("giani2017"),
