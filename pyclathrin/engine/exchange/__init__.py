"""Replica exchange: replicas keep their particles and swap the values of a parameter."""
