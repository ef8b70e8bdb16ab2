"""Vehicles, and the models that generate them."""

from spanlife.traffic._class import VehicleClass
from spanlife.traffic._lane import Erlang, Lane
from spanlife.traffic._model import Traffic
from spanlife.traffic._vehicles import Vehicles

__all__ = ["Erlang", "Lane", "Traffic", "VehicleClass", "Vehicles"]
